using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Positions;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>A file that a backtest read.</summary>
internal sealed record SourceFile(string Name, string Sha256)
{
    public static SourceFile Of(string path) => new(Path.GetFileName(path), Manifest.Hash(path));

    public static SourceFile Of(PriceFile file) => Of(file.Request.Path, file.OpenBytes);

    public static SourceFile Of(PositionTable table) => Of(table.Request.Path, table.OpenBytes);

    private static SourceFile Of(string path, Func<Stream> open)
    {
        using var bytes = open();
        return new(Path.GetFileName(path), Convert.ToHexStringLower(SHA256.HashData(bytes)));
    }
}

/// <summary>What a backtest read and wrote. It shows a change or a loss; it is no signature.</summary>
/// <param name="Complete">False from the start of a run until its last file is in place.</param>
/// <param name="Files">The SHA-256 of each file of the folder, by name.</param>
internal sealed record Manifest(
    string Program,
    string Version,
    bool Complete,
    SourceFile Input,
    JsonObject Settings,
    string SettingsSha256,
    IReadOnlyDictionary<string, string> Files)
{
    public const string FileName = "manifest.json";
    private const string Ours = "streamrisk backtest";

    public static Manifest Begin(SourceFile input, JsonObject settings) =>
        new(Ours, typeof(Manifest).Assembly.GetName().Version!.ToString(3), false, input, settings, Hash(settings), new Dictionary<string, string>());

    public static string Hash(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>Null when the file is damaged, or is some other program's.</summary>
    public static Manifest? Read(string folder)
    {
        try
        {
            using var stream = File.OpenRead(Path.Combine(folder, FileName));
            var manifest = JsonSerializer.Deserialize<Manifest>(stream, JsonFile.Options);
            return manifest?.Program == Ours && manifest.Files.Keys.All(name => name == Path.GetFileName(name)) ? manifest : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public bool Vouches(string folder, string name) =>
        Path.Combine(folder, name) is var path && File.Exists(path) && Files.TryGetValue(name, out var hash) && Hash(path) == hash;

    /// <summary>What is wrong with the folder, each as a sentence.</summary>
    public IEnumerable<string> Faults(string folder)
    {
        if (!Complete)
        {
            return ["The backtest did not finish. Run it again."];
        }

        return
        [
            .. Hash(Settings) == SettingsSha256 ? [] : new[] { $"{FileName}: the settings have been changed." },
            .. ResultFiles.Always.Where(name => !Files.ContainsKey(name)).Select(name => $"{name} is not in the manifest."),
            .. Files.Keys.Where(name => !Vouches(folder, name))
                .Select(name => $"{name} {(File.Exists(Path.Combine(folder, name)) ? "has been changed" : "is missing")}."),
        ];
    }

    private static string Hash(JsonObject settings) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(settings.ToJsonString())));
}
