using NodaTime;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

/// <summary>A universe with what the engine need not know: its warm-start file, and the zone of times that name none.</summary>
internal sealed record ConfiguredUniverse(UniverseSettings Settings, FileRequest? History = null, DateTimeZone? Zone = null)
{
    /// <summary>The symbols whose prices may be zero or negative.</summary>
    public IReadOnlyList<string> Absolute => [.. Settings.Symbols.Where(symbol => Settings.Of(symbol).Moves == Movement.Absolute)];

    /// <summary>The request, read by this universe's zone and calendar and with its spelling of symbols.</summary>
    public FileRequest Apply(FileRequest request) =>
        request with { Zone = request.Zone ?? Zone, Schedule = Settings.Schedule, Known = Settings.Symbols, Absolute = Absolute };

    /// <summary>A sentence for each of its calendars whose holidays are not known for all of this period.</summary>
    public IEnumerable<string> HolidayWarnings(DateTime first, DateTime last) =>
        Settings.Instruments.Values.Select(symbol => symbol.Schedule).Prepend(Settings.Schedule).Distinct()
            .Select(schedule => schedule?.WarningFor(first, last)).OfType<string>();

    /// <summary>Null without a history. What was understood, and what is doubtful, goes to <paramref name="log"/>.</summary>
    public PriceFile? OpenHistory(TextWriter log)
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

        if (file.DatesOnly && !Settings.Schedule.Length.IsDaily)
        {
            throw History.Error(
                $"it has one price a day, but the bars last {Settings.Schedule.Length}. Give it prices for each bar, or set bar: 1d.");
        }

        if (IsCoarserThanBars(file))
        {
            throw History.Error(
                $"its prices are always several bars of {Settings.Schedule.Length} apart. Give it prices for each bar, or set a longer bar.");
        }

        file.Announce(log);
        if (absent.Count > 0)
        {
            log.WriteLine($"Warning: {History.Sentence($"it has no prices of {Prose.List(absent, 10)}, which will start without history.")}");
        }

        return file;
    }

    /// <summary>Whether the file's prices are always several bars apart, so that its returns are not those of one bar.</summary>
    public bool IsCoarserThanBars(PriceFile file)
    {
        var (schedule, times) = (Settings.Schedule, file.Ticks().Select(tick => tick.Time).Distinct().Take(1000).ToList());
        return file.HasTimes && !schedule.Length.IsDaily && times.Count > 2
            && times.Zip(times.Skip(1)).All(pair => pair.Second > schedule.After(pair.First).End + schedule.Length.Span);
    }
}
