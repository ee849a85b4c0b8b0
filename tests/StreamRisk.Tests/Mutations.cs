using System.Text;

namespace StreamRisk.Tests;

/// <summary>Seeded damage to good input. STREAMRISK_FUZZ multiplies the number of cases, for a long run.</summary>
internal static class Mutations
{
    private static readonly byte[][] Tokens =
    [
        .. ("\" , ; : . - + \t \n \r { } [ ] \\ \\u \0 ' # % & * ! ? | > ~ $ ${ << 0 00 1e308 1e-320 9999999999999999999 99 24 60 NaN null Z T / ( ) é 9999-12-31 0001-01-01"
            + " time date symbol price close bid ask").Split(' ').Append(" ").Select(Encoding.UTF8.GetBytes),
        [0xFF],
        [0x80],
    ];

    public static IEnumerable<byte[]> Of(IEnumerable<string> samples, int count) => Of([.. samples.Select(Encoding.UTF8.GetBytes)], count);

    public static IEnumerable<byte[]> Of(byte[][] samples, int count)
    {
        var random = new Random(1);
        var factor = int.TryParse(Environment.GetEnvironmentVariable("STREAMRISK_FUZZ"), out var times) ? times : 1;
        for (var made = 0L; made < (long)count * factor; made++)
        {
            var bytes = samples[made % samples.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var start = random.Next(bytes.Length + 1);
                var end = Math.Min(bytes.Length, start + (random.Next(4) == 0 ? random.Next(20) : random.Next(2)));
                var other = samples[random.Next(samples.Length)];
                byte[] middle = random.Next(5) switch
                {
                    0 => [],
                    1 => [(byte)random.Next(256)],
                    2 => [.. other.Skip(random.Next(other.Length)).Take(random.Next(24))],
                    _ => Tokens[random.Next(Tokens.Length)],
                };
                bytes = [.. bytes[..start], .. middle, .. bytes[end..]];
            }

            yield return bytes;
        }
    }

    /// <summary>Fails with the first input of each kind of failure.</summary>
    public static void Check(IEnumerable<byte[]> inputs, Action<byte[]> check)
    {
        var failures = new Dictionary<string, string>();
        foreach (var input in inputs)
        {
            if (Record.Exception(() => check(input)) is { } error)
            {
                var place = error.StackTrace!.Split('\n').FirstOrDefault(frame => frame.Contains("StreamRisk", StringComparison.Ordinal));
                failures.TryAdd($"{place}", $"{error.Message}\n{place}\n{Encoding.UTF8.GetString(input)}");
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
    }
}
