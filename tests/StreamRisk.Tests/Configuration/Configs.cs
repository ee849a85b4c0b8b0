using StreamRisk.Configuration;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Configuration;

internal static class Configs
{
    public const string Secret = "hunter2";

    /// <summary>Five lines. What follows at an indent of four belongs to the universe.</summary>
    public const string Minimal = "universes:\n  us:\n    symbols: [AIG, BAC, EURUSD, USDJPY]\n    bar: 1m\n    books: {}\n";

    /// <summary>In an environment where only SECRET is set.</summary>
    public static MonitorSettings Load(string yaml, params (string Name, string Text)[] files)
    {
        using var folder = new TempFolder();
        Array.ForEach(files, file => folder.Write(file.Name, file.Text));
        return ConfigurationFile.Load(folder.Write("risk.yaml", yaml), name => name == "SECRET" ? Secret : null);
    }

    /// <summary>The minimal configuration with one more key of the universe, on line 6.</summary>
    public static string With(string line) => $"{Minimal}    {line}\n";

    public static UniverseSettings Universe(string line) => Load(With(line)).Universes[0].Settings;

    public static string Error(string yaml) => Assert.Throws<InputException>(() => Load(yaml)).Message;
}
