using System.Text.Json;
using StreamRisk.Contracts;
using StreamRisk.Engine;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Refits;
using StreamRisk.Engine.Ticks;
using StreamRisk.Refits;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Derivatives;

/// <summary>From a bar's closes to all its forecasts, through the whole engine, with 2,000 options and 500 bonds in 100 books. CPU time, without refits.</summary>
internal static class DerivativeBarBenchmark
{
    private const int Bars = 25;
    private const int Timed = 15;

    public static void Run()
    {
        Bar("a volatility symbol for each underlying", new(isQuoted: false));
        Bar("volatilities from a quote of each option on each bar", new(isQuoted: true));
    }

    private static void Bar(string title, OptionMarket market)
    {
        using var pool = new RefitPool(Environment.ProcessorCount);
        using var fits = new PooledFits(pool, wait: true);
        var output = new Collected();
        var universe = new Universe(market.Settings);
        void Settle()
        {
            output.Forecasts.Clear();
            while (!universe.Settled)
            {
                universe.Step(fits, LateFit.IsAwaited, output);
            }
        }

        void Send(MarketDay day, DateTime time, DateTime watermark)
        {
            var symbols = market.Settings.Symbols;
            var prices = new PriceColumns([.. symbols], [.. symbols.Select(_ => time.Ticks)], day.Prices, new long[symbols.Count], new int[symbols.Count]);
            var quotes = day.Quotes.ConvertAll(quote => quote with { Time = time });
            universe.Apply(new PricesSeen("ticks", 0, new Dictionary<string, int> { ["ticks"] = 1 }, prices, watermark, default, false) { Quotes = quotes }, output);
            Settle();
        }

        var history = market.History();
        universe.Warm(
            history.SelectMany(day => day.Prices.Select((price, symbol) => new Tick(symbol, day.Stamp, price))), (in Tick _, string _, string _) => { }, quotes: history.SelectMany(day => day.Quotes));
        Settle();
        var bars = Enumerable.Range(0, Bars).Select(_ => market.Next()).Select(day => CpuTime.Milliseconds(() => Send(day, day.Stamp, day.Stamp.AddTicks(1)))).ToArray()[^Timed..];
        var json = CpuTime.Median(Timed, () => output.Forecasts.ForEach(forecast => JsonSerializer.SerializeToUtf8Bytes(forecast, Wire.Json)));
        var whole = output.Forecasts.Count(forecast => forecast is { Incomplete: false, Risk.Count: > 0, Model.Status: ModelStatuses.Ok });
        Console.WriteLine(Invariant($"{title}, {universe.Market.Factors.Count} factors: a bar {CpuTime.Median(bars):F0} ms (target 500), and {json:F0} ms for the JSON; {whole} books whole"));

        var trade = new Dictionary<string, double> { [market.Unheld] = -10 };
        double WhatIf(int book) => CpuTime.Milliseconds(() => universe.Inquiries.WhatIf(universe.Books.All[book], trade));
        var standing = Enumerable.Range(0, 100).Select(WhatIf).ToArray();
        var open = market.Next();
        var moved = Enumerable.Range(0, 100).Select(book =>
        {
            Send(open, open.Stamp.AddMinutes(book - 120), open.Stamp.AddMinutes(book - 120));
            return WhatIf(book);
        }).ToArray();
        Console.WriteLine(Invariant($"  a what-if in a new American put: {CpuTime.Median(standing):F1} ms, and {CpuTime.Median(moved):F1} ms after new prices (target 10)"));
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        Console.WriteLine(Invariant($"  peak memory {process.PeakWorkingSet64 / 1e6:F0} MB"));
    }

    private sealed class Collected : IEngineOutput
    {
        public List<Forecast> Forecasts { get; } = [];

        public void Forecast(Forecast forecast) => Forecasts.Add(forecast);
    }
}
