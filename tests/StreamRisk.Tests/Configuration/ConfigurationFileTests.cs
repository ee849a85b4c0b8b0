using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Models.Specification;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Tests.Support;
using static StreamRisk.Tests.Configuration.Configs;

namespace StreamRisk.Tests.Configuration;

public class ConfigurationFileTests
{
    public const string Full = """
        kafka:
          bootstrap: broker-1:9092
          client: { security.protocol: SASL_SSL, sasl.password: "${SECRET}" }
        feeds:
          - { topic: ticks, format: streamrisk }
          - { topic: other, fields: { symbol: s, when: { kind: trade } }, aliases: { aig.n: AIG } }
        universes:
          us-equities:
            symbols: [AIG, BAC, IBM, SPY, EURUSD]
            bar: 1m
            calendar: { base: XNYS, holidays: [2024-03-06], halfDays: { 2024-03-07: 13:00 }, sessions: [09:30-16:00], days: mon-fri }
            currency: USD
            confidence: [0.99, 0.95]
            horizons: [10, 1]
            model: { name: gas-vine, volatility: garch, innovations: t, estimation: mle, window: 500, refitEvery: 30 }
            challengers: [hs, ewma]
            instruments: { IBM: { multiplier: 50, currency: EUR } }
            actions: [{ symbol: AIG, date: 2024-03-05, split: "4:1" }]
            stresses: { crash: { shocks: { SPY: -5% }, conditional: true } }
            books:
              equities: { limits: { dayLoss: 1e5, warning: 90% } }
              equities/banks:
                positions: { AIG: 10_000, BAC: -25000 }
                limits: { var: 5000, es: 8000, loss: 20000 }
        """;

    [Fact]
    public void Each_key_reaches_its_setting()
    {
        var settings = Load(Full);
        var universe = settings.Universes[0].Settings;
        Assert.Equal(("broker-1:9092", Secret), (settings.Kafka.Bootstrap, settings.Kafka.Client["sasl.password"]));
        Assert.Equal(("other", "json", "s", "AIG"),
            (settings.Feeds[1].Topic, settings.Feeds[1].Format, settings.Feeds[1].Fields.Symbol, settings.Feeds[1].Aliases["aig.n"]));
        Assert.Equal([0.95, 0.99], universe.Confidences.Select(confidence => confidence.Level));
        Assert.Equal([1, 10], universe.Horizons);
        Assert.Equal(
            new ModelSpec
            {
                Kind = ModelKind.GasVine,
                Volatility = VolatilityKind.Garch,
                Innovations = InnovationKind.T,
                Estimation = Estimation.Mle,
                Window = 500,
                RefitEvery = 30
            },
            universe.Model);
        Assert.Equal([universe.Model with { Kind = ModelKind.Hs }, universe.Model with { Kind = ModelKind.Ewma }], universe.Challengers);
        Assert.Equivalent(new SymbolSettings(new Cash(50)) { Rates = [new("EURUSD")] }, universe.Instruments["IBM"]);
        Assert.Equal(new CorporateAction("AIG", new DateTime(2024, 3, 5, 14, 30, 0).AddTicks(-1), 4), universe.Actions[0] with { Dawn = null });
        Assert.Equal(("crash", -0.05, true), (universe.Stresses[0].Name, universe.Stresses[0].Shocks["SPY"], universe.Stresses[0].Conditional));
        Assert.Equal([new Limits(DayLoss: 100_000) { Warning = 0.9 }, new Limits(5000, 8000, 20_000)], universe.Books.Select(book => book.Limits));
        Assert.Equal(new Dictionary<string, double> { ["AIG"] = 10_000, ["BAC"] = -25_000 }, universe.Books[1].Positions);
    }

    [Fact]
    public void Three_keys_are_enough()
    {
        var settings = Load("symbols: SPY\nbar: 1d\nbooks:\n");
        var universe = settings.Universes[0].Settings;
        Assert.Equal((null, "ticks", "default", "USD", new ModelSpec()),
            (settings.Kafka.Bootstrap, settings.Feeds[0].Topic, universe.Name, universe.Currency, universe.Model));
    }

    [Fact]
    public void A_limit_without_a_value_is_warned_of() =>
        Assert.Contains("limits.var: this key has no value", Assert.Single(Load(Minimal.Replace("{}", "{ a: { limits: { var: } } }")).Warnings));

    [Fact]
    public void Symbols_that_look_like_other_things_stay_text() =>
        Assert.Equal(["NO", "ON", "7203", "0700", "1E3", "TRUE", "NULL"],
            Load(Minimal.Replace("AIG, BAC, EURUSD, USDJPY", "NO, ON, 7203, 0700, 1E3, TRUE, NULL")).Universes[0].Settings.Symbols);

    [Theory]
    [InlineData("confidance: 0.99", "line 6, universes.us.confidance: there is no such key. Did you mean confidence?")]
    [InlineData("horizon: 1", "Did you mean horizons?")]
    [InlineData("model: { refit: 5 }", "universes.us.model.refit: there is no such key. Did you mean refitEvery?")]
    [InlineData("model: vien", "Did you mean vine?")]
    [InlineData("bar: 5m", "line 6, universes.us.bar: this key is already on line 4.")]
    [InlineData("confidence: [0.95, 99]",
        "line 6, universes.us.confidence: \"99\" is not a confidence, which lies between 0.5 and 1. Did you mean 0.99?")]
    [InlineData("confidence: 0.025", "Did you mean 0.975?")]
    [InlineData("confidence: []", "from 1 to 16 values")]
    [InlineData("horizons: [0]", "whole number from 1")]
    [InlineData("calendar: XNSY", "Did you mean XNYS?")]
    [InlineData("calendar: { zone: Europe/Pariss, sessions: 09:00-17:00 }", "Did you mean Europe/Paris?")]
    [InlineData("calendar: { zone: UTC, sessions: [09:00-12:00, 11:00-15:00] }", "without overlap")]
    [InlineData("history: absent.csv", "line 6, universes.us.history: there is no file \"absent.csv\"")]
    [InlineData("history: { path: risk.yaml, returns: lg }", "Did you mean log?")]
    [InlineData("lateness: 5", "is not a duration")]
    [InlineData("currency: ${UNSET}", "the environment variable UNSET is not set")]
    [InlineData("challengers: [hs, hs]", "hs is named twice")]
    [InlineData("stresses: { crash: { AIG: -5 } }", "Write a fall of 5% as -5% or -0.05")]
    [InlineData("actions: { symbol: AIG, date: 03/05/2024, split: 2 }", "Write one as 2024-06-10")]
    [InlineData("actions: { symbol: AIG, date: 2024-03-05 }", "a split or a dividend")]
    [InlineData("instruments: { AIG: { currency: CHF } }", "Add CHFUSD or USDCHF to the symbols")]
    [InlineData("instruments: { AIG: { currency: CHF, fx: BAC } }", "fxInverted")]
    [InlineData("model: { window: ${SECRET} }", "write \"${NAME}\" with its quotes")]
    public void A_fault_in_a_universe_is_named(string line, string message) => Assert.Contains(message, Error(With(line)));

    [Theory]
    [InlineData("{ a: { positions: { AGI: 1 } } }", "universes.us.books.a.positions.AGI: AGI is not among the symbols. Did you mean AIG?")]
    [InlineData("{ a: { positions: { AIG: 1, AIG: 2 } } }", "already on line 5")]
    [InlineData("{ a: { positions: { AIG: 10,000 } } }", "A comma ends a value")]
    [InlineData("{ a: { positions: { AIG: .nan } } }", "is not a number")]
    [InlineData("{ a: { positions: { AIG: } } }", "a value is missing")]
    [InlineData("{ a: { AIG: 1 } }", "goes under positions")]
    [InlineData("{ a: { limits: { var: -5 } } }", "must be above zero")]
    [InlineData("{ a: { limits: { var: 5,000 } } }", "no such key")]
    [InlineData("{ a: { limits: { warning: 80 } } }", "share of the limit")]
    [InlineData("{ a//b: {} }", "both sides of each /")]
    public void A_fault_in_a_book_is_named(string books, string message) => Assert.Contains(message, Error(Minimal.Replace("{}", books)));

    [Theory]
    [InlineData("", "the key universes is missing")]
    [InlineData("universe: {}", "Did you mean universes?")]
    [InlineData("universes:\n  us:\n    symbols: [A]\n    books: {}", "line 2, universes.us: the key bar is missing")]
    [InlineData("symbols: [A, A]\nbar: 1m\nbooks: {}", "twice")]
    [InlineData("symbols: [A]\nbar: 2d\nbooks: {}", "from 1s to 1d")]
    [InlineData("symbols: [A]\nbar: 1M\nbooks: {}", "not a duration")]
    [InlineData("universes:\n\tus: {}", "line 2: this is not valid YAML. Indent with spaces")]
    [InlineData(Minimal + "---\n" + Minimal, "second document")]
    [InlineData(Minimal + "feeds: [ticks, { topic: ticks }]", "already in use")]
    [InlineData(Minimal + "feeds: [risk.rejects]", "already in use")]
    [InlineData(Minimal + "feeds: { topic: t, format: binanse }", "Did you mean binance?")]
    [InlineData(Minimal + "feeds: { topic: t, format: avro }", "schemaRegistry is missing")]
    [InlineData(Minimal + "kafka: { topics: { ticks: t } }", "under feeds")]
    public void A_fault_in_the_file_is_named(string yaml, string message) => Assert.Contains(message, Error(yaml));

    [Theory]
    [InlineData("kafka: { client: { sasl.password: a,hunter2 } }")]
    [InlineData("kafka: { client: { sasl.password=hunter2 } }")]
    [InlineData("kafka: { client: sasl.password=hunter2 }")]
    [InlineData("kafka: { client: { sasl.password: *hunter2 } }")]
    [InlineData("kafka: { client: { sasl.password: !x!hunter2 a } }")]
    [InlineData("kafka: { client: { sasl.password: \"hunter2 } }")]
    [InlineData("kafka: { sasl.password=hunter2 }")]
    [InlineData("kafka: sasl.password=hunter2")]
    [InlineData("kafka: { bootstrap: user:hunter2@host:1 }")]
    [InlineData("kafka: { idleAfter: \"${SECRET}\" }")]
    [InlineData("http: { token: a,hunter2 }")]
    [InlineData("http: token hunter2")]
    [InlineData("feeds: { topic: t, format: avro, schemaRegistry: { url: http://127.0.0.1:1, client: { basic.auth.user.info: hunter2 } } }")]
    public void No_error_shows_a_secret(string line) => Assert.DoesNotContain(Secret, Error(Minimal + line));

    [Theory]
    [InlineData("${SECRET}", Secret)]
    [InlineData("a-${UNSET:-b}-$c", "a-b-$c")]
    [InlineData("$${SECRET}", "${SECRET}")]
    public void Values_come_from_the_environment(string written, string value) =>
        Assert.Equal(value, Load($"{Minimal}http:\n  token: {written}").Http.Token);

    [Theory]
    [InlineData("5min", 300)]
    [InlineData("1 hour", 3600)]
    [InlineData("1h30m", 5400)]
    [InlineData("1D", 86_400)]
    public void A_bar_may_be_spelled_as_people_do(string bar, int seconds) =>
        Assert.Equal(seconds, Load(Minimal.Replace("1m", bar)).Universes[0].Settings.Schedule.Length.Span.TotalSeconds);

    [Fact]
    public void A_key_may_be_in_snake_or_kebab_case() => Assert.Equal(
        (7, true), Universe("model: { refit_every: 7, keep-structure: yes }").Model is var model ? (model.RefitEvery, model.KeepStructure) : default);

    [Theory]
    [InlineData("EUR/USD", "currency: EUR", 1, false)]
    [InlineData("USDJPY", "currency: jpy", 1, true)]
    [InlineData("JPY=X", "currency: JPY", 1, true)]
    [InlineData("OANDA:GBP_USD", "currency: GBp", 0.01, false)]
    [InlineData("USDCHF", "fx: USDCHF", 1, true)]
    [InlineData("6E", "fx: 6E, fxInverted: false, multiplier: 2", 2, false)]
    public void A_foreign_position_finds_its_rate_and_its_direction(string rate, string keys, double multiplier, bool inverted) => Assert.Equivalent(
        new SymbolSettings(new Cash(multiplier)) { Unit = Math.Min(multiplier, 1), Rates = [new(rate, inverted)] },
        Load(With($"instruments: {{ AIG: {{ {keys} }} }}").Replace("EURUSD, USDJPY", rate)).Universes[0].Settings.Instruments["AIG"]);

    [Theory]
    [InlineData("3-for-2", 1.5)]
    [InlineData("1:10", 0.1)]
    public void A_split_is_new_shares_for_old(string split, double ratio) =>
        Assert.Equal(ratio, Universe($"actions: {{ symbol: AIG, exDate: 2024-03-05, split: {split} }}").Actions[0].Split);

    [Fact]
    public void Anchors_and_merge_keys_share_settings()
    {
        var second = Load(Minimal.Replace("us:", "us: &us") + "  daily: { <<: *us, bar: 1d }").Universes[1].Settings;
        Assert.Equal((4, true), (second.Symbols.Count, second.Schedule.Length.IsDaily));
    }

    [Fact]
    public void Aliases_cannot_make_a_small_file_endless() => Assert.Contains("2,000,000 values", Error(
        "a0: &a0 [x]\n"
            + string.Concat(Enumerable.Range(1, 30).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}, *a{level - 1}]\n"))));

    [Fact]
    public void Nesting_is_limited() => Assert.Contains("line 1", Error(new string('[', 50_000)));

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void Any_usual_encoding_and_line_end_is_read(string encoding, string newline)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["risk.yaml"], Minimal.Replace("{}", "{ Zürich: {} }").ReplaceLineEndings(newline), Encoding.GetEncoding(encoding));
        Assert.Equal("Zürich", ConfigurationFile.Load(folder["risk.yaml"]).Universes[0].Settings.Books[0].Name);
    }

    [Theory]
    [InlineData("AIG,100\nBAC,-5\nAIG,50\n")]
    [InlineData("Name;Shares;Ticker\r\nx;150;AIG\r\ny;-5;BAC\r\n")]
    [InlineData("position,symbol,quantity,side\n1,AIG,150,long\n2,BAC,-5,short\n")]
    public void Positions_may_come_from_a_table(string table) => Assert.Equal(
        new Dictionary<string, double> { ["AIG"] = 150, ["BAC"] = -5 },
        Load(Minimal.Replace("{}", "{ a: { positions: p.csv } }"), ("p.csv", table)).Universes[0].Settings.Books[0].Positions);

    [Theory]
    [InlineData("symbol,quantity,type\nAIG,150,Long\nBAC,5,Short\n")]
    [InlineData("symbol,side,qty\nAIG,B,150\nBAC,S,5\n")]
    public void A_short_position_without_its_sign_is_not_taken_as_long(string table) => Assert.Contains(
        "line 3: the position is marked as short",
        Assert.Throws<InputException>(() => Load(Minimal.Replace("{}", "{ a: { positions: p.csv } }"), ("p.csv", table))).Message);
}
