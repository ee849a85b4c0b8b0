namespace StreamRisk.Tests.Configuration;

public class QuoteCurrencyWarningTests
{
    [Theory]
    [InlineData("USD", "{}", false)]
    [InlineData("CHF", "{}", true)]
    [InlineData("CHF", "{ BTCUSD: { currency: USD } }", false)]
    public void A_coin_that_is_named_for_another_currency_than_it_is_valued_in_gets_a_warning(string home, string instruments, bool warns)
    {
        var settings = Configs.Load($"symbols: [BTCUSD, USDCHF]\nbar: 1d\ncurrency: {home}\ninstruments: {instruments}\nbooks: {{}}");
        Assert.Equal(warns, settings.Warnings.Any(warning => warning.Contains("give it currency: USD", StringComparison.Ordinal)));
    }
}
