using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Monitor.Stages;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Tests.Monitor.Stages;

public class InstrumentMessagesTests
{
    private const string Put = """ "type":"option","underlying":"SPX","right":"put","strike":4000,"expiry":"2023-06-16" """;

    private const string Yaml = """
        universes:
          us:
            symbols: [SPX, VIX]
            bar: 1d
            books: {}
            instruments:
              SPX: { options: { rate: 4% } }
              VIX: { type: volatility, unit: percent }
              FIXED: { type: option, underlying: SPX, right: call, strike: 1, expiry: 2023-06-16 }
          rates: { symbols: [DE2Y, EURUSD], bar: 1d, books: {}, curves: { bund: { quotes: zero, currency: EUR, tenors: { 2Y: DE2Y } } } }
        """;

    private readonly StageBench bench = new(Yaml);

    [Fact]
    public void An_option_is_defined_where_its_underlying_is_and_forgotten_elsewhere()
    {
        bench.Send(Task(bench), $$"""{"symbol":"P1",{{Put}},"volatility":"VIX","dividendYield":"1.5%","style":null}""", key: "P1");
        Assert.Equal(
            new OptionTerms("SPX", OptionRight.Put, 4000, new(2023, 6, 16), ExerciseStyle.European, 1) { Volatility = new(Name: "VIX"), Rate = new(0.04), Yield = new(0.015) },
            Only("us").Terms);
        Assert.Equal(("P1", null), (Only("rates").Symbol, Only("rates").Terms));
        Assert.Empty(bench.Rejects);
    }

    [Fact]
    public void A_bond_takes_its_name_from_the_key_and_its_currency_from_its_curve()
    {
        bench.Send(Task(bench), """{"type":"bond","curve":"bund","coupon":0.025,"frequency":1,"maturity":"2030-05-15","spread":"20bp"}""", key: "DBR 30");
        Assert.Equal("DBR 30", Only("rates").Symbol);
        Assert.Equivalent(new BondTerms("bund", new(2030, 5, 15), 0.025, 1, DayCount.ActualActual) { Spread = new(0.002), Rates = [new("EURUSD")] }, Only("rates").Terms, strict: true);
    }

    [Fact]
    public void An_OCC_symbol_needs_only_what_differs_from_the_listed_contract()
    {
        bench.Send(Task(bench), """{"symbol":"SPXW  230616P04000000","multiplier":10}""", key: "SPXW230616P04000000");
        Assert.Equal(new OptionTerms("SPX", OptionRight.Put, 4000, new(2023, 6, 16), ExerciseStyle.European, 10) { Rate = new(0.04) }, Only("us").Terms);
    }

    [Fact]
    public void A_tombstone_withdraws_what_its_key_names()
    {
        bench.Send(Task(bench), null, key: "P1");
        Assert.Equal(("P1", null), (Only("us").Symbol, Only("us").Terms));
        Assert.Empty(bench.Rejects);
    }

    [Theory]
    [InlineData($$"""{{{Put}},"volatility":20}""", "bad-terms", "P1.volatility: \"20\" is read as a decimal, and so means 2000%.")]
    [InlineData($$"""{{{Put}},"dividendYeld":0.02}""", "bad-terms", "P1.dividendYeld: there is no such key. Did you mean dividendYield?")]
    [InlineData($$"""{{{Put}},"rate":"${HOME:-0}"}""", "bad-terms", "is neither a number nor a curve or a symbol")]
    [InlineData($$"""{{{Put}},"rate":[1]}""", "bad-terms", "P1.rate: one value belongs here")]
    [InlineData($$"""{{{Put}},"universe":"rates"}""", "bad-terms", "P1.underlying: SPX is not among the symbols.")]
    [InlineData($$"""{{{Put}},"universe":"eu"}""", "unknown-universe", "universe: there is none of that name.")]
    [InlineData("""{"type":"future"}""", "bad-terms", "P1.type: \"future\" is not known.")]
    [InlineData("{}", "bad-terms", "P1: the key type is missing.")]
    [InlineData("{oops", "unreadable", "body: this is not valid JSON.")]
    public void A_bad_message_is_rejected_and_its_old_terms_do_not_stand(string message, string reason, string detail)
    {
        bench.Send(Task(bench), message, key: "P1");
        Assert.Equal(reason, Assert.Single(bench.Rejects).Reason);
        Assert.Contains(detail, bench.Rejects[0].Detail);
        Assert.Equal(("P1", null), (Only("us").Symbol, Only("us").Terms));
    }

    [Fact]
    public void A_key_that_is_not_the_name_leaves_both_in_doubt()
    {
        bench.Send(Task(bench), $$"""{"symbol":"P2",{{Put}}}""", key: "P1");
        Assert.Contains("key: it must be the instrument's name, P2", Assert.Single(bench.Rejects).Detail);
        Assert.Equal([("P1", null, 0), ("P2", null, 1)], bench.Journal("us").Cast<InstrumentDefined>().Select(entry => (entry.Symbol, entry.Terms, entry.Origin.Part)));
    }

    [Theory]
    [InlineData("SPX")]
    [InlineData("FIXED")]
    public void A_name_of_the_configuration_is_rejected_and_stays_what_it_is(string name)
    {
        bench.Send(Task(bench), $"{{{Put}}}", key: name);
        Assert.Contains("the configuration of us has this name already", Assert.Single(bench.Rejects).Detail);
        Assert.Empty(bench.Journal("us"));
    }

    [Fact]
    public void The_topic_is_read_again_only_when_the_configuration_behind_its_terms_has_changed()
    {
        var first = Task(bench);
        bench.Send(first, $"{{{Put}}}", key: "P1");
        var saved = Stored.Read<RelayTaskState>(first.Save());
        Assert.False(Task(new(Yaml.Replace("bar: 1d", "bar: 1m")), saved).StartsOver);

        var changed = new StageBench(Yaml.Replace("rate: 4%", "rate: 5%"));
        var second = Task(changed, saved);
        Assert.True(second.StartsOver);
        changed.Send(second, $"{{{Put}}}", key: "P1");
        var again = Assert.IsType<InstrumentDefined>(Assert.Single(changed.Journal("us")));
        Assert.Equal(0.05, ((OptionTerms)again.Terms!).Rate.Number);

        var repeats = new Repeats(saved: null);
        Assert.Equal([false, false], [repeats.IsRepeat(Only("us").Origin), repeats.IsRepeat(again.Origin)]);
    }

    private static RelayTask Task(StageBench on, RelayTaskState? saved = null) => new(new InstrumentMessages(on.Settings), on.Outputs, ["us", "rates"], on, saved);

    private InstrumentDefined Only(string universe) => Assert.IsType<InstrumentDefined>(Assert.Single(bench.Journal(universe)));
}
