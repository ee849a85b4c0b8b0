using NodaTime;
using StreamRisk.Configuration.Coverage;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>A universe with what the engine need not know: its warm-start file, and the zone of times that name none.</summary>
internal sealed record ConfiguredUniverse(UniverseSettings Settings, FileRequest? History = null, DateTimeZone? Zone = null)
{
    private const int MostSymbolsLogged = 20;

    /// <summary>What was understood of each of its books' positions files, in one line.</summary>
    public IReadOnlyList<string> PositionFiles { get; init; } = [];

    /// <summary>Reads the options and bonds of the instruments topic. Null unless the universe came from a file.</summary>
    public DerivedReader? Definitions { get; init; }

    /// <summary>The symbols whose prices may be zero or negative.</summary>
    public IReadOnlyList<string> Absolute => [.. Settings.Symbols.Where(symbol => Settings.Of(symbol).Moves == Movement.Absolute)];

    /// <summary>The request, read by this universe's zone and calendar and with its spelling of symbols.</summary>
    public FileRequest Apply(FileRequest request) => request with
    {
        Zone = request.Zone ?? Zone,
        Schedule = Settings.Schedule,
        Calendars = Settings.Instruments.Where(symbol => symbol.Value.Schedule is not null).ToDictionary(symbol => symbol.Key, symbol => symbol.Value.Schedule!),
        Known = Settings.Symbols,
        Absolute = Absolute,
        Options = request.Options ?? new([Settings]),
    };

    /// <summary>A sentence for each of its calendars whose holidays are not known for all of this period.</summary>
    public IEnumerable<string> HolidayWarnings(DateTime first, DateTime last) =>
        Settings.Instruments.Values.Select(symbol => symbol.Schedule).Prepend(Settings.Schedule).Distinct()
            .Select(schedule => schedule?.WarningFor(first, last)).OfType<string>();

    /// <summary>Null without a history. What was understood, and what is doubtful, goes to <paramref name="log"/>.</summary>
    public FileUse? OpenHistory(TextWriter log)
    {
        var use = TryHistory(log, DateTime.MaxValue);
        foreach (var symbol in (use?.Symbols ?? []).Where(symbol => symbol.Used < symbol.Prices).Take(MostSymbolsLogged))
        {
            log.WriteLine(History!.Sentence(symbol.Describe()));
        }

        return use;
    }

    /// <summary>Runs the history through the universe's bars, and refuses one that does not suit them. Null without a history.</summary>
    /// <param name="now">A bar that has not ended by then is not used.</param>
    public FileUse? TryHistory(TextWriter log, DateTime now)
    {
        if (History is null)
        {
            return null;
        }

        var file = PriceFile.Open(Apply(History));
        var absent = Settings.Symbols.Except(file.Symbols).ToList();
        if (absent.Count == Settings.Symbols.Count)
        {
            throw History.Error(
                $"it has none of the symbols of {Settings.Name}, which are {Prose.List(absent, 10)}. It has: {Prose.List(file.Symbols)}.");
        }

        file.Announce(log);
        var use = new FileUse(Settings, file, now);
        if (use.Fault is { } fault)
        {
            throw History.Error(fault);
        }

        UnitCheck.Enforce(Settings, file, log);
        string[] lack = absent.Count == 0 ? [] : [$"it has no prices of {Prose.List(absent, 10)}, which will start without history."];
        foreach (var doubt in use.Doubts.Concat(lack))
        {
            log.WriteLine($"Warning: {History.Sentence(doubt)}");
        }

        return use;
    }
}
