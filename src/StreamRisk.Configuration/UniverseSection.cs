using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Calendars.Exchanges;
using StreamRisk.Models.Risk;
using StreamRisk.Pricing.Markets;

namespace StreamRisk.Configuration;

internal static class UniverseSection
{
    public static string[] Keys { get; } =
    [
        "symbols", "bar", "books", "calendar", "currency", "history", "confidence", "horizons", "model", "challengers", "instruments",
        "actions", "stresses", "lateness", "refresh", "staleAfter", "healthWindow", "filterBadPrints", "watchSplits", "maxBooks", "linear", "intraday",
        "curves", "maxInstruments",
    ];

    /// <param name="listed">What a table outside the configuration says of symbols, of this universe or of others.</param>
    public static ConfiguredUniverse Read(string name, Section universe, IEnumerable<InstrumentTerms> listed)
    {
        var list = universe.Required("symbols", "[AIG, BAC]");
        var calendar = universe["calendar"];
        var market = calendar is null ? MarketCalendars.Continuous : CalendarSection.Read(calendar);
        var schedules = new Schedules(Bar(universe.Required("bar", "1m")));
        var schedule = calendar is null ? schedules.Continuous : schedules.Of(calendar);
        var instruments = new UniverseInstruments(list, universe, schedules);
        var known = instruments.Symbols.ToHashSet();
        var usual = new UniverseSettings { Name = name, Symbols = instruments.Symbols, Curves = instruments.Curves, Schedule = schedule, Books = [] };
        var booked = universe.Required("books", "{}");
        var books = new BooksSection(booked, instruments.NamesIn(usual));
        var currency = universe["currency"] is { } code ? InstrumentsSection.Currency(code) : usual.Currency;
        var model = universe["model"] is { } chosen ? ModelSection.Read(chosen, usual.Model) : usual.Model;
        var settings = usual with
        {
            Intraday = Intraday(universe["intraday"], schedule.Length, market),
            Currency = currency,
            Books = books.Books,
            Confidences = Ascending(universe["confidence"], Level)?.ConvertAll(Confidence.Of) ?? usual.Confidences,
            Horizons = Ascending(universe["horizons"], horizon => horizon.Whole(1, 250)) ?? usual.Horizons,
            Model = model,
            Challengers = universe["challengers"] is { } challengers ? ModelSection.Challengers(challengers, model) : [],
            Lateness = universe["lateness"]?.Duration(TimeSpan.Zero, TimeSpan.FromDays(1), "0s to 1d") ?? usual.Lateness,
            Refresh = universe["refresh"]?.Duration(TimeSpan.FromMilliseconds(1), TimeSpan.FromDays(1), "1ms to 1d") ?? usual.Refresh,
            StaleAfter = universe["staleAfter"]?.Whole(1, 1_000_000),
            HealthWindow = universe["healthWindow"]?.Whole(50, 100_000) ?? usual.HealthWindow,
            FilterBadPrints = universe["filterBadPrints"]?.Flag() ?? usual.FilterBadPrints,
            WatchSplits = universe["watchSplits"]?.Flag() ?? usual.WatchSplits,
            MaxBooks = universe["maxBooks"]?.Whole(1, 1_000_000) ?? usual.MaxBooks,
            MaxInstruments = universe["maxInstruments"]?.Whole(1, 1_000_000) ?? usual.MaxInstruments,
            Linear = universe["linear"]?.Flag() ?? usual.Linear,
        };
        (settings, var definitions) = instruments.Settle(settings, booked, [.. books.Terms, .. listed]);
        settings = settings with { Stresses = universe["stresses"]?.Entries().ConvertAll(stress => Stress(stress, known, settings)) ?? [] };
        settings = universe["actions"] is { } actions ? ActionsSection.Read(actions, settings) : settings;
        if (settings.Books.Count > settings.MaxBooks)
        {
            throw universe["books"]!.Error($"there are more than {settings.MaxBooks} books. Raise maxBooks.");
        }

        var configured = new ConfiguredUniverse(settings, Zone: market.Zone) { PositionFiles = books.Files, Definitions = definitions };
        return universe["history"] is { } history ? configured with { History = configured.Apply(FileSection.History(history)) } : configured;
    }

    private static BarLength Bar(Setting setting) =>
        setting.Word().Equals("daily", StringComparison.OrdinalIgnoreCase) ? BarLength.Day
        : setting.Duration(TimeSpan.FromSeconds(1), TimeSpan.FromDays(1), "1s to 1d") is var span && BarLength.IsValid(span) ? BarLength.Of(span)
        : throw setting.Error($"{setting.Shown} must be a whole number of seconds.");

    private static IntradaySettings? Intraday(Setting? setting, BarLength bar, MarketCalendar market)
    {
        if (setting is null)
        {
            return bar.IsDaily ? new(market.Schedule(IntradaySettings.UsualStep)) : null;
        }

        var word = setting.Word().ToLowerInvariant();
        if (word is "off" or "false" or "no")
        {
            return null;
        }

        if (!bar.IsDaily)
        {
            throw setting.Error($"this is for daily bars, and those of this universe last {bar}. Set bar: 1d for a one-day VaR that moves within the day.");
        }

        var span = word is "on" or "true" or "yes" ? IntradaySettings.UsualStep.Span : setting.Duration(TimeSpan.FromSeconds(1), TimeSpan.FromHours(12), "1s to 12h, or off");
        return BarLength.IsValid(span)
            ? new(market.Schedule(BarLength.Of(span)), IsNamed: true)
            : throw setting.Error($"{setting.Shown} must be a whole number of seconds.");
    }

    private static double Level(Setting setting)
    {
        var level = setting.Fraction();
        var meant = level is > 50 and < 100 ? (decimal)level / 100 : level is > 0 and < 0.5 ? 1 - (decimal)level : 0.99m;
        return Confidence.IsValid(level)
            ? level
            : throw setting.Error(
                FormattableString.Invariant($"{setting.Shown} is not a confidence, which lies between 0.5 and 1. Did you mean {meant}?"));
    }

    private static List<T>? Ascending<T>(Setting? setting, Func<Setting, T> read) => setting?.Items() switch
    {
        null => null,
        { Count: > 0 and <= 16 } items => [.. items.Select(read).Distinct().Order()],
        _ => throw setting.Error("the list must have from 1 to 16 values."),
    };

    private static StressTest Stress(Setting setting, HashSet<string> symbols, UniverseSettings universe)
    {
        var bare = setting.Entries().Exists(entry => symbols.Contains(entry.Name));
        var stress = bare ? null : setting.Section("shocks", "conditional");
        var shocks = (stress?.Required("shocks", "{ SPY: -5% }") ?? setting).Entries().ToDictionary(
            shock => Symbols.Among(symbols, shock, shock.Name),
            shock => Shock(shock, universe.Of(shock.Name).Moves));
        return shocks.Count > 0
            ? new(setting.Name, shocks, stress?["conditional"]?.Flag() ?? false)
            : throw setting.Error("there must be at least one shock.");
    }

    private static double Shock(Setting setting, Movement moves)
    {
        // Without a percent sign, 5 or -5 is more likely a slip than a shock of 500%.
        var size = setting.Fraction();
        var isClear = size is >= -1 and < 1 || setting.Word().EndsWith('%');
        return isClear && (size > -1 || moves == Movement.Absolute)
            ? size
            : throw setting.Error(
                $"{setting.Shown} is not a shock. Write a fall of 5% as -5% or -0.05; a price cannot fall by 100% unless it has moves: absolute.");
    }
}
