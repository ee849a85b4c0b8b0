using System.Text.Json;
using System.Text.Json.Serialization;
using StreamRisk.Models.Rolling;
using StreamRisk.Models.Seasonality;
using StreamRisk.Models.Specification;

namespace StreamRisk.Models.Tests.Rolling;

public class RollingModelStateTests
{
    private static readonly ModelSpec Small = new() { Scenarios = 1024, Window = 260, RefitEvery = 20 };
    private static readonly JsonSerializerOptions Json =
        new() { IncludeFields = true, IgnoreReadOnlyProperties = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Theory]
    [InlineData("vine")]
    [InlineData("gas-vine")]
    [InlineData("dcc")]
    [InlineData("ewma")]
    [InlineData("hs")]
    public void A_model_that_is_saved_and_restored_on_every_bar_goes_on_bit_for_bit(string kind)
    {
        var (spec, market) = (Small with { Kind = Names.Parse<ModelKind>(kind)!.Value }, new KnownMarket(3, 1));
        double[] Next(int bar) => market.Next() is var all ? [all[0], bar % 11 == 0 ? double.NaN : all[1], bar < 255 ? double.NaN : all[2]] : [];
        var unbroken = new Desk(spec, market.Symbols).Train(270, Next, Slot);
        var restored = new Desk(spec, market.Symbols, Stored(unbroken));
        for (var bar = 270; bar < 320; bar++)
        {
            var returns = Next(bar);
            unbroken.Close(returns, Slot(bar));
            restored.Close(returns, Slot(bar));
            restored = new(spec, market.Symbols, Stored(restored));
            Assert.Equal(unbroken.Model.Standing, restored.Model.Standing);
            Assert.Equal(unbroken.Forecast(Slot(bar + 1)).Risk(1, -2, 3), restored.Forecast(Slot(bar + 1)).Risk(1, -2, 3));
        }

        Assert.Empty(restored.Model.Rebuilt);
    }

    [Fact]
    public void The_common_volatility_of_each_group_of_symbols_is_restored()
    {
        var market = new KnownMarket(4, 3);
        double[] Next(int day) => [.. market.Next().Select((move, symbol) => symbol < 2 && day % 7 >= 5 ? double.NaN : move)];
        var before = new Desk(Small, market.Symbols).Train(400, Next);
        var after = new Desk(Small, market.Symbols, Stored(before));

        Assert.Equal(2, Stored(after).Copula.Groups!.Length);
        Assert.Equal(before.Forecast().Risk(1, -2, 3, 1), after.Forecast().Risk(1, -2, 3, 1));
    }

    [Fact]
    public void The_symbols_that_stay_keep_their_risk_when_others_come_and_go()
    {
        var spec = Small with { Seasonality = false };
        var before = Trained(spec);
        var after = new Desk(spec, ["S2", "new", "S0"], Stored(before));

        Assert.Equal(before.Forecast(Slot(0)).Risk(1, 0, -2), after.Forecast(Slot(0)).Risk(-2, 0, 1));
        Assert.Equal(ModelStatus.Ok, after.Model.Standing.Status);
        Assert.False(after.Revaluation.Covers(1));
        Assert.Contains("new", Assert.Single(after.Model.Rebuilt), StringComparison.Ordinal);
    }

    [Fact]
    public void Another_kind_of_marginal_is_fitted_on_the_saved_returns()
    {
        var desk = new Desk(Small with { Innovations = InnovationKind.Normal }, ["S0", "S1", "S2"], Stored(Trained(Small)));
        Assert.Equal(ModelStatus.Warming, desk.Model.Standing.Status);
        Assert.Single(desk.Model.Rebuilt);

        desk.Train(0, _ => []);
        Assert.Equal(ModelStatus.Ok, desk.Model.Standing.Status);
        Assert.All(desk.Reports, report => Assert.Equal(260, report.Observations));
    }

    [Fact]
    public void Returns_that_were_adjusted_for_the_time_of_day_are_not_taken_for_plain_ones()
    {
        var model = new Desk(Small with { Seasonality = false }, ["S0", "S1", "S2"], Stored(Trained(Small))).Model;
        Assert.Null(model.Simulate([Slot(0)]));
        Assert.Single(model.Rebuilt);
    }

    private static BarSlot Slot(int bar) => new(bar % 7, 7, bar % 7 == 0 ? Gap.Overnight : Gap.None);

    private static Desk Trained(ModelSpec spec)
    {
        var market = new KnownMarket(3, 2);
        return new Desk(spec, market.Symbols).Train(280, _ => market.Next(), Slot);
    }

    private static RollingModelState Stored(Desk desk) => JsonSerializer.Deserialize<RollingModelState>(JsonSerializer.Serialize(desk.Model.Save(), Json), Json)!;
}
