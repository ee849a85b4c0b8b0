using System.Text.Json;
using CsCheck;
using StreamRisk.Contracts;
using StreamRisk.Studies.Backtesting.Plans;
using StreamRisk.Tests.Studies.Backtesting;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

public sealed class SameForecastsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_same_prices_and_positions_give_the_same_forecasts_in_every_layout() => Gen.Int.ForAll(
        seed =>
        {
            var book = new RandomBook(seed);
            var plain = book.Prices().First().Bytes;
            var expected = Forecasts(plain, book.Stated);
            Assert.All(book.Prices().Skip(1), prices => AssertSame(prices.Layout, expected, Forecasts(prices.Bytes, book.Stated)));
            Assert.All(book.Positions(), table => AssertSame(table.Layout, expected, Forecasts(plain, Write("held", table.Bytes))));
            Assert.All(book.DatedPositions(), table => AssertSame(table.Layout, expected, Forecasts(plain, "{}", Write("dated", table.Bytes))));
        },
        cases: 6);

    private static void AssertSame(string layout, List<string> expected, List<string> actual) =>
        Assert.True(expected.SequenceEqual(actual), $"{layout}: {expected[^1]}\nbut {actual[^1]}");

    private List<string> Forecasts(byte[] prices, string positions, string? dated = null)
    {
        var config = folder.Write("c.yaml", $"symbols: [AAA, BBB, CCC]\nbar: 1d\nmodel: hs\nbooks: {{ b: {{ positions: {positions} }} }}\n");
        var request = new BacktestRequest(new(Write("prices", prices)) { Missing = new(["-99.99"]) }) { Config = config, Positions = dated, Train = 35 };
        var forecasts = Forecasting.Of(request);
        Assert.True(forecasts[^1] is { Incomplete: false, Risk: [{ Var: > 0 }, ..] });
        return forecasts.ConvertAll(forecast => JsonSerializer.Serialize(forecast, Wire.Json));
    }

    private string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }
}
