namespace StreamRisk.Models.Seasonality;

/// <summary>The closure of the market, if any, that a bar's return spans.</summary>
internal enum Gap { None, Break, Overnight, Weekend }

/// <summary>
/// A bar's place in its trading day: number <paramref name="Index"/>, from 0, of the <paramref name="Count"/> bars
/// of a full day. Daily bars, and bars with no known place, have the default value.
/// </summary>
internal readonly record struct BarSlot(int Index, int Count, Gap Gap);
