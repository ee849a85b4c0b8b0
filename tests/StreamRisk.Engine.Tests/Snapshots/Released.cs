using System.IO.Compression;
using System.Text;
using StreamRisk.Engine.Settings;
using StreamRisk.Models.Specification;
using StreamRisk.Tests.Support;
using static StreamRisk.Engine.Tests.Desk;

namespace StreamRisk.Engine.Tests.Snapshots;

/// <summary>What each release stored, and the settings that it ran with.</summary>
internal static class Released
{
    public static readonly UniverseSettings Rich = Minutes("A B C", Book("p/b", ("A", 100), ("B", -40)) with { Limits = new(Var: 1, Loss: 15) }, Book("p/c", ("C", 100))) with
    {
        Model = new() { Kind = ModelKind.GasVine, Scenarios = 1024, RefitEvery = 40 },
        Challengers = [new() { Kind = ModelKind.Dcc, Scenarios = 1024 }, new() { Kind = ModelKind.Ewma, Scenarios = 1024 }],
        Horizons = [1, 3],
        Actions = [new("C", Start.AddDays(1), Split: 2)],
    };

    public static string PathOf(string name) => Repository.File($"tests/StreamRisk.Engine.Tests/Snapshots/Fixtures/{name}");

    public static byte[] Snapshot(string name)
    {
        using var file = new GZipStream(File.OpenRead(PathOf($"{name}.json.gz")), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }

    public static List<byte[]> JournalEntries(int version) =>
        [.. Directory.GetFiles(PathOf(""), $"journal-v{version}*.jsonl").Order(StringComparer.Ordinal).SelectMany(File.ReadLines).Select(Encoding.UTF8.GetBytes)];
}
