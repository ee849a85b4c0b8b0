using System.Text.Json.Serialization;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Bars;

/// <summary>A bar that has ticks and is not closed: each symbol's latest one. A time of 0 means none.</summary>
internal sealed record OpenBar(Bar Bar, double[] Prices, long[] Times, long[] Offsets)
{
    /// <summary>One of its ticks was before its end. So one at its very end closes the day, and is not a price known only by its date.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HadEarlierTick { get; set; }

    /// <summary>The time of the latest quote of an option, which is no factor. 0 means none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public long Quoted { get; set; }

    public DateTime Latest => new(Math.Max(Times.Max(), Quoted), DateTimeKind.Utc);

    /// <summary>Whether all its prices are stamped with its end, as those are that are known only by their date.</summary>
    public bool IsDated => !HadEarlierTick && Array.TrueForAll(Times, time => time == 0 || time == Bar.End.Ticks);

    public static OpenBar Empty(Bar bar, int symbols) => new(bar, new double[symbols], new long[symbols], new long[symbols]);

    public bool Has(int symbol) => Times[symbol] > 0;

    public DateTime TimeOf(int symbol) => new(Times[symbol], DateTimeKind.Utc);

    public void Put(int symbol, long time, double price, long offset)
    {
        HadEarlierTick |= time < Bar.End.Ticks;
        if (time > Times[symbol] || (time == Times[symbol] && offset >= Offsets[symbol]))
        {
            (Prices[symbol], Times[symbol], Offsets[symbol]) = (price, time, offset);
        }
    }

    public OpenBar Copy() => this with { Prices = [.. Prices], Times = [.. Times], Offsets = [.. Offsets] };

    public OpenBar Move(SymbolMap map) => this with { Prices = map.Move(Prices, 0), Times = map.Move(Times, 0), Offsets = map.Move(Offsets, 0) };
}
