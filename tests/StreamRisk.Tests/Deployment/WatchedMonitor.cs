using StreamRisk.Contracts;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Deployment;

/// <summary>A monitor under Prometheus and Alertmanager that has seen a calm market, refits, a crash and bad input. It starts when first used.</summary>
public sealed class WatchedMonitor : IDisposable
{
    internal const string OddBook = """o'neil "a\b" (.*[+?|$^{""";

    private const string Token = "a-token-for-prometheus-alone";
    private const int CalmBars = 210, Bars = 330, Crash = 300;
    private static readonly string Universe = $$"""
        universes:
          us:
            symbols: [AAA, BBB, RATE]
            bar: 1m
            lateness: 0s
            refresh: 100ms
            filterBadPrints: false
            model: { name: vine, window: 200, refitEvery: 50, scenarios: 1024 }
            challengers: [hs]
            instruments:
              RATE: { type: rate, unit: percent }
              PUT: { type: option, underlying: AAA, right: put, strike: 100, expiry: {{DateTime.UtcNow.Year + 2}}-01-15, style: european, multiplier: 100, volatility: 0.2, rate: 0.04 }
              BILL: { type: bond, curve: flat, coupon: 0, maturity: {{DateTime.UtcNow.Year + 2}}-01-15 }
            curves: { flat: { quotes: zero, tenors: { 1Y: RATE } } }
            stresses: { fall: { shocks: { AAA: -5% } } }
            books:
              all: { limits: { underlyings: { AAA: { vega: 1 } }, var: 1, es: 1e6, loss: 1e6, dayLoss: 1e6 } }
              all/long: { positions: { AAA: 1000, BBB: 1000 } }
              all/derived: { positions: { PUT: 1, BILL: 1000 } }
              all/short: { positions: { BBB: -300 } }
              'o''neil "a\b" (.*[+?|$^{': { positions: { AAA: 1000, BBB: 1000, PUT: 1, BILL: 1000 }, limits: { var: 1, es: 1e6, loss: 1e6, dayLoss: 1e6 } }
              trader: { positions: { AAA: 100 }, limits: { var: 5000 } }
        """;

    private readonly TempFolder folder = new();
    private readonly Lazy<MonitorProcess> started;
    private readonly AlertingStack stack = new();
    private MonitorProcess? process;

    public WatchedMonitor() => started = new(Start);

    internal TestBroker Broker { get; } = new(tickPartitions: 1);

    internal MonitorProcess Monitor => started.Value;

    internal AlertingStack Stack
    {
        get
        {
            _ = started.Value;
            return stack;
        }
    }

    public void Dispose()
    {
        stack.Dispose();
        process?.Dispose();
        Broker.Dispose();
        folder.Dispose();
    }

    private MonitorProcess Start()
    {
        process = MonitorProcess.Run(folder.Write("config.yaml", $"{Broker.Yaml()}http: {{ token: {Token} }}\n{Universe}"));
        process.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        stack.Start(new Uri(process.Url).Authority, Token);
        process.Ready();

        var (random, prices) = (new Rng(1), new[] { 100.0, 100.0 });
        var (rates, rate) = (new Rng(2), 4.0);
        var origin = DateTime.UtcNow.Date.AddDays(-1);
        void Trade(int from, int to)
        {
            for (var bar = from; bar < to; bar++)
            {
                var market = bar == Crash ? -8 : random.NextNormal();
                foreach (var (index, symbol) in ((string[])["AAA", "BBB"]).Index())
                {
                    Broker.Tick(symbol, origin.AddMinutes(bar - 0.5), prices[index] *= Math.Exp(0.001 * (market + random.NextNormal())));
                }

                Broker.Tick("RATE", origin.AddMinutes(bar - 0.5), rate += 0.002 * rates.NextNormal());
            }

            Broker.Flush();
            Wait.Until(() => process.Get<Forecast[]>("/api/forecasts").Any(forecast => forecast.AsOf >= origin.AddMinutes(to - 2)), $"bar {to}. {process.Log}");
        }

        // Prometheus must see the counters before the refits and the crash, or it sees no rise.
        Trade(0, CalmBars);
        AwaitScrapes();
        Trade(CalmBars, Bars);
        Broker.Send(Broker.Ticks, "AAA", "{oops");
        Broker.Send(Broker.Ticks, "AAA", [0xFF, 0xFE]);
        Broker.Flush();
        AwaitScrapes();
        return process;
    }

    private void AwaitScrapes()
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        Wait.Until(() => stack.Query($"timestamp(streamrisk_var) > {now + 2}").Count > 0, "Prometheus to scrape the monitor");
    }
}
