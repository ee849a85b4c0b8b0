using System.Diagnostics;
using System.Text;
using System.Text.Json;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Benchmarks.Inputs;

/// <summary>A message to its tick, beside System.Text.Json's deserializer on the plain message.</summary>
internal static class DecodingBenchmark
{
    private const int Messages = 20_000;

    public static void Run()
    {
        var symbols = new SymbolTable(Enumerable.Range(0, 500).Select(number => $"S{number}"));
        var plain = Make((symbol, time, price) => $$"""{"symbol":"{{symbol}}","time":"{{time:yyyy-MM-ddTHH:mm:ss.fffZ}}","price":{{price}}}""");
        var peer = Measure(plain, message => JsonSerializer.Deserialize<PeerTick>(message, JsonSerializerOptions.Web)!.Price > 0);
        Console.WriteLine($"{"JsonSerializer",-28}{peer.Nanoseconds,6:F0} ns{peer.Bytes,6:F0} B");
        (string Name, string Format, byte[][] Messages)[] cases =
        [
            ("streamrisk", "streamrisk", plain),
            ("streamrisk, unused symbol", "streamrisk",
                Make((symbol, time, price) => $$"""{"symbol":"X{{symbol}}","time":"{{time:yyyy-MM-ddTHH:mm:ss.fffZ}}","price":{{price}}}""")),
            ("streamrisk, bid and ask", "streamrisk", Make((symbol, time, price) =>
                $$"""{"symbol":"{{symbol}}","time":"{{time:yyyy-MM-ddTHH:mm:ss.fffZ}}","bid":{{price}},"ask":{{price}}}""")),
            ("json", "json", plain),
            ("binance", "binance", Make((symbol, _, price) =>
                $$"""{"e":"trade","E":1709649000253,"s":"{{symbol}}","t":991,"p":"{{price}}","q":"0.010","T":1709649000250,"m":true}""")),
            ("alpaca", "alpaca", Make((symbol, time, price) =>
                $$"""[{"T":"t","S":"{{symbol}}","i":96921,"x":"D","p":{{price}},"s":100,"t":"{{time:yyyy-MM-ddTHH:mm:ss.fffZ}}","c":["@","F"],"z":"C"}]""")),
        ];
        foreach (var (name, format, messages) in cases)
        {
            using var decoder = FeedDecoder.For(new("ticks", format), symbols);
            var (nanoseconds, bytes) = Measure(messages, message =>
                decoder.Decode([], message, default) is var decoded && decoded.Ticks.Count + decoded.Unknown == 1);
            Console.WriteLine($"{name,-28}{nanoseconds,6:F0} ns{bytes,6:F0} B{peer.Nanoseconds / nanoseconds,7:F1} times as fast");
        }
    }

    private static byte[][] Make(Func<string, DateTime, decimal, FormattableString> spell)
    {
        var (random, start) = (new Random(1), new DateTime(2024, 3, 5, 14, 30, 0, DateTimeKind.Utc));
        return [.. Enumerable.Range(0, Messages).Select(number =>
            Encoding.UTF8.GetBytes(
                FormattableString.Invariant(spell($"S{random.Next(500)}", start.AddMilliseconds(number), random.Next(1000, 50_000) / 100m))))];
    }

    /// <summary>The best of the rounds that fit in two seconds, which leaves out compilation and other work on the machine.</summary>
    private static (double Nanoseconds, double Bytes) Measure(byte[][] messages, Func<byte[], bool> decode)
    {
        var (best, bytes) = (double.MaxValue, 0.0);
        for (var whole = Stopwatch.StartNew(); whole.Elapsed.TotalSeconds < 2;)
        {
            var (allocated, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
            foreach (var message in messages)
            {
                _ = decode(message) ? 0 : throw new InvalidOperationException("A message was not read.");
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalNanoseconds / messages.Length);
            bytes = (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / messages.Length;
        }

        return (best, bytes);
    }

    private sealed record PeerTick(string Symbol, DateTime Time, double Price);
}
