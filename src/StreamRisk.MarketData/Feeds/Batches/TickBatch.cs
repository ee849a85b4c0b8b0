using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using NodaTime;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>Checks and collects the ticks of one message, by the same rules for every format.</summary>
internal sealed class TickBatch(SymbolTable symbols, DateTimeZone? zone)
{
    /// <summary>Bounds what one message can put on the rejects topic.</summary>
    public const int MostFaults = 100;

    private readonly List<FeedTick> ticks = [];
    private readonly List<FeedTick> unpriced = [];
    private readonly List<FeedFault> faults = [];
    private readonly ArrayBufferWriter<byte> key = new();
    private readonly LocalClock? clock = zone is null ? null : new(zone, timesRepeat: true);
    private DateTime recordTime;
    private int unknown;

    public Decoded Result => new(CollectionsMarshal.AsSpan(ticks), CollectionsMarshal.AsSpan(unpriced), unknown, faults);

    public void Clear()
    {
        ticks.Clear();
        unpriced.Clear();
        faults.Clear();
        unknown = 0;
    }

    public void SetRecord(ReadOnlySpan<byte> recordKey, DateTime time)
    {
        key.ResetWrittenCount();
        key.Write(recordKey);
        recordTime = time;
    }

    /// <summary>For a tick that is already checked.</summary>
    public void Add(ReadOnlySpan<byte> symbol, DateTime time, double price)
    {
        if (IsWanted(symbol, out var index))
        {
            ticks.Add(new(index, time, price));
        }
    }

    /// <param name="delay">Added to the time, for a bar that is stamped with its start.</param>
    public void Trade(JsonItem symbol, JsonItem time, JsonItem price, TimeSpan delay = default)
    {
        if (TrySymbol(symbol, out var index))
        {
            Add(index, time, TryPrice(price, "price", out var value) ? value : null, delay);
        }
    }

    public void Quote(JsonItem symbol, JsonItem time, JsonItem bid, JsonItem ask)
    {
        if (TrySymbol(symbol, out var index))
        {
            Add(index, time, Middle(bid, ask), delay: default);
        }
    }

    public void Reject(string reason, string detail)
    {
        if (faults.Count < MostFaults)
        {
            faults.Add(new(reason, detail));
        }
    }

    /// <summary>For JSON that has none of the marks of the feed's format, so that a wrong <c>format</c> is noticed.</summary>
    public void RejectForeign(string format) => Reject(FeedFault.Unreadable, $"The message is not in the {format} format. Check the feed's format.");

    private bool IsWanted(ReadOnlySpan<byte> symbol, out int index)
    {
        index = symbols.IndexOf(symbol);
        unknown += index < 0 ? 1 : 0;
        return index >= 0;
    }

    private bool TrySymbol(JsonItem symbol, out int index)
    {
        var name = (symbol.Exists ? symbol.Text : key.WrittenSpan).Trim((byte)' ');
        index = -1;
        return name.IsEmpty
            ? Fail(FeedFault.NoSymbol, symbol.Exists ? $"{symbol} is not a symbol." : "The tick has no symbol, and the record has no key.")
            : IsWanted(name, out index);
    }

    private bool TryPrice(JsonItem item, string name, out double price)
    {
        var text = item.Text.Trim((byte)' ');
        var read = PlainNumber.Read(text, '.', out price) == text.Length
            || (Utf8Parser.TryParse(text, out price, out var length) && length == text.Length);
        return (read && !text.IsEmpty && Prices.IsUsable(price))
            || Fail(FeedFault.BadPrice, item.Exists ? $"The {name} {item} is not a number with a size from {Prices.Range}." : $"The tick has no {name}.");
    }

    private double? Middle(JsonItem bid, JsonItem ask)
    {
        if (!TryPrice(bid, "bid", out var low) || !TryPrice(ask, "ask", out var high))
        {
            return null;
        }

        if (!Prices.HaveMiddle(low, high))
        {
            Reject(FeedFault.BadPrice, $"The bid {bid} and the ask {ask} have no middle: one is zero, or their signs differ.");
            return null;
        }

        return Prices.Middle(low, high);
    }

    /// <param name="price">Null when it is rejected already.</param>
    private void Add(int symbol, JsonItem time, double? price, TimeSpan delay)
    {
        var fault = ReadTime(time, out var instant);
        if (fault is null)
        {
            (price is null ? unpriced : ticks).Add(new(symbol, instant + delay, price ?? double.NaN));
        }
        else if (price is not null)
        {
            Reject(FeedFault.BadTime, fault);
        }
    }

    /// <summary>Gives the reason why it cannot be read, or null.</summary>
    private string? ReadTime(JsonItem item, out DateTime time)
    {
        if (!item.Exists)
        {
            time = DateTime.SpecifyKind(recordTime, DateTimeKind.Utc);
            return recordTime > DateTime.UnixEpoch ? null : "Neither the tick nor its record has a time.";
        }

        if (!WireTime.TryRead(item.Text, out time, out var local))
        {
            return $"The time {item} is neither RFC 3339 nor a count of seconds, milliseconds, microseconds or nanoseconds since 1970.";
        }

        if (!local || clock?.TryConvert(time, out time) == true)
        {
            return null;
        }

        return clock is null
            ? $"The time {item} has no offset. Add Z or one such as -05:00, or set the feed's timeZone."
            : $"The clocks of {zone} skipped the time {item}.";
    }

    private bool Fail(string reason, string detail)
    {
        Reject(reason, detail);
        return false;
    }
}
