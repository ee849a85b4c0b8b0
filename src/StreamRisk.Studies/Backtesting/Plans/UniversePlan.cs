using StreamRisk.Engine.Settings;
using StreamRisk.MarketData.Files;

namespace StreamRisk.Studies.Backtesting.Plans;

/// <summary>The first bars of the file, which the models learn from and are not scored on.</summary>
internal readonly record struct Training(int Returns, DateTime Through);

/// <summary>One universe's part of a backtest. It has <paramref name="Training"/> or a <paramref name="History"/>, or neither.</summary>
internal sealed record UniversePlan(
    UniverseSettings Settings, IReadOnlyList<Contender> Contenders, PriceFile File, Training? Training, PriceFile? History);
