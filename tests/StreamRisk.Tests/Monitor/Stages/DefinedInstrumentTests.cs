using StreamRisk.Contracts;

namespace StreamRisk.Tests.Monitor.Stages;

/// <summary>From the instruments and positions topics to a forecast. A call far in the money, at no rate, is worth the price less its strike.</summary>
public sealed class DefinedInstrumentTests : IDisposable
{
    private const string Listed = "GOOG  260320C00100000";

    private const string Yaml = """
        symbols: [GOOG, VIX]
        bar: 1m
        books: { p: {} }
        instruments: { VIX: { type: volatility }, GOOG: { options: { rate: 0, volatility: 20%, multiplier: 100 } } }
        """;

    private readonly Pipeline pipeline = new(Yaml);

    public void Dispose() => pipeline.Dispose();

    [Fact]
    public void A_position_that_comes_before_its_terms_is_valued_once_they_come()
    {
        Hold("C", 2);
        Assert.True(IsIncomplete());
        Define(strike: "100");
        Assert.Equal(80_000, Value(), 0.01);
        Assert.False(IsIncomplete());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("\"many\"")]
    public void Terms_that_are_withdrawn_or_rejected_leave_the_book_incomplete_until_good_ones_come(string? strike)
    {
        Define(strike: "100");
        Hold("C", 2);
        Define(strike);
        Assert.True(IsIncomplete());
        Define(strike: "200");
        Assert.Equal(60_000, Value(), 0.01);
    }

    [Fact]
    public void Terms_outlast_a_restart()
    {
        Define(strike: "100");
        Hold("C", 2);
        pipeline.Restart();
        Assert.Equal(80_000, Value(), 0.01);
    }

    [Fact]
    public void The_spellings_of_an_OCC_symbol_are_one_position()
    {
        Hold(Listed, 2);
        Hold(Listed.Replace(" ", ""), 3);
        Assert.Equal(120_000, Value(), 0.01);
        pipeline.Send("positions", null, key: $"p|{Listed}");
        Assert.Equal(0, Value());
    }

    [Fact]
    public void An_OCC_symbol_on_the_topic_replaces_the_listed_terms()
    {
        Hold(Listed, 2);
        pipeline.Send("instruments", """{"multiplier":10}""", key: Listed);
        Assert.Equal(8_000, Value(), 0.01);
    }

    [Fact]
    public void A_volatility_cannot_be_held()
    {
        Hold("VIX", 2);
        Assert.True(IsIncomplete());
    }

    private void Hold(string name, int quantity) => pipeline.Send("positions", $$"""{"book":"p","symbol":"{{name}}","quantity":{{quantity}}}""");

    private void Define(string? strike) => pipeline.Send(
        "instruments", strike is null ? null : $$"""{"type":"option","underlying":"GOOG","right":"call","strike":{{strike}},"expiry":"2026-03-20"}""", key: "C");

    private Forecast Latest()
    {
        pipeline.Send("ticks", $$"""{"symbol":"GOOG","time":"{{pipeline.Now:O}}","price":500}""");
        pipeline.Send("ticks", $$"""{"symbol":"VIX","time":"{{pipeline.Now:O}}","price":0.2}""");
        return pipeline.Wait().Latest("p");
    }

    private double Value() => Latest().Value!.Value;

    private bool IsIncomplete() => Latest().Incomplete == true;
}
