using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Positions;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>The first bars of the file, which the models learn from and are not scored on.</summary>
internal readonly record struct Training(int Returns, DateTime Through);

/// <summary>One universe's part of a backtest. It has <paramref name="Training"/> or a <paramref name="History"/>, or neither.</summary>
internal sealed record UniversePlan(
    UniverseSettings Settings, IReadOnlyList<Contender> Contenders, PriceFile File, Training? Training, PriceFile? History)
{
    /// <summary>In time order.</summary>
    public IReadOnlyList<DatedPosition> Positions { get; init; } = [];

    /// <summary>The file that they come from.</summary>
    public PositionTable? PositionTable { get; init; }

    /// <summary>Whether the forecasts made within the day are scored. The models learn from its steps even if they are not.</summary>
    public bool ScoresSteps => Settings.Intraday is { IsNamed: true };

    /// <summary>Each book's name with each symbol that it is ever given.</summary>
    public IEnumerable<(string Book, string Symbol)> Held =>
        Settings.Books.SelectMany(book => book.Positions.Keys.Select(symbol => (book.Name, symbol)))
            .Union(Positions.Select(position => (position.Book, position.Symbol)));

    /// <param name="publishes">Whether the first model's messages are wanted.</param>
    public UniverseSettings SettingsFor(Contender contender, bool publishes)
    {
        var isFirst = contender == Contenders[0];
        var scored = !ScoresSteps || !contender.Shown ? ScoredSteps.None : isFirst ? ScoredSteps.AllBesideStanding : ScoredSteps.All;
        return Settings with
        {
            Model = contender.Spec,
            Intraday = Settings.Intraday is { } intraday ? intraday with { Publishes = ScoresSteps && isFirst && publishes, Scored = scored } : null,
        };
    }
}
