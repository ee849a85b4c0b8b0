using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Calendars;
using StreamRisk.Models.Seasonality;

namespace StreamRisk.Engine.Factors;

/// <summary>What lies ahead of one factor over a horizon.</summary>
/// <param name="OwnBars">Its own next bars, as many as the horizon has.</param>
/// <param name="Shared">Its trading time within the universe's next bars.</param>
internal readonly record struct Outlook(IReadOnlyList<BarSlot> OwnBars, TradingSpan Shared)
{
    /// <summary>Whether its market is open in each of the universe's next bars.</summary>
    public bool KeepsPace => Shared.Bars >= OwnBars.Count;
}

/// <summary>Counts each factor's own trading time, as the universe's bars go by.</summary>
internal interface ITradingClock
{
    /// <summary>By factor, the time that has passed since the last closed bar, whether or not it had a price.</summary>
    /// <param name="traded">Whether a factor has a price in the bar that counts.</param>
    TradingSpan[] Advance(Bar? last, OpenBar bar, Func<int, bool> traded);

    /// <summary>What <see cref="Advance"/> would give. It changes nothing.</summary>
    TradingSpan[] Preview(Bar? last, OpenBar bar, Func<int, bool> traded) => Advance(last, bar, traded);

    /// <summary>Whether a factor's market is taken to be closed in this bar, though no calendar says so.</summary>
    bool RestsIn(int factor, OpenBar bar) => false;

    Outlook[] Ahead(Bar last, int horizon);

    /// <summary>The <see cref="MarketTime"/> at which each of a factor's next bars ends or, without a factor, each of the universe's.</summary>
    DateTime[] ClosesAfter(int? factor, DateTime time, int count);

    /// <summary>The days since a factor's last price that were taken for holidays, and so are not counted.</summary>
    int Holidays(int factor) => 0;

    DailyClockState? Save() => null;
}
