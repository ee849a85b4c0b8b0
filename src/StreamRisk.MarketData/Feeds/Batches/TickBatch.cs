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
    private readonly List<FeedFault> faults = [];
    private readonly ArrayBufferWriter<byte> key = new();
    private readonly LocalClock? clock = zone is null ? null : new(zone, timesRepeat: true);
    private DateTime recordTime;
    private int unknown;

    public Decoded Result => new(CollectionsMarshal.AsSpan(ticks), unknown, faults);

    public void Clear()
    {
        ticks.Clear();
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
        if (TrySymbol(symbol, out var index) && TryPrice(price, "price", out var value) && TryTime(time, out var instant))
        {
            ticks.Add(new(index, instant + delay, value));
        }
    }

    public void Quote(JsonItem symbol, JsonItem time, JsonItem bid, JsonItem ask)
    {
        if (TrySymbol(symbol, out var index) && TryPrice(bid, "bid", out var low) && TryPrice(ask, "ask", out var high)
            && TryTime(time, out var instant))
        {
            ticks.Add(new(index, instant, Prices.Middle(low, high)));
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
        return (read && Prices.IsUsable(price))
            || Fail(FeedFault.BadPrice, item.Exists ? $"The {name} {item} is not a positive number from {Prices.Range}." : $"The tick has no {name}.");
    }

    private bool TryTime(JsonItem item, out DateTime time)
    {
        var text = item.Text;
        if (!item.Exists)
        {
            time = DateTime.SpecifyKind(recordTime, DateTimeKind.Utc);
            return recordTime > DateTime.UnixEpoch || Fail(FeedFault.BadTime, "Neither the tick nor its record has a time.");
        }

        return WireTime.TryRead(text, out time, out var local)
            ? !local || clock?.TryConvert(time, out time) == true || Fail(FeedFault.BadTime, clock is null
                ? $"The time {item} has no offset. Add Z or one such as -05:00, or set the feed's timeZone."
                : $"The clocks of {zone} skipped the time {item}.")
            : Fail(FeedFault.BadTime,
                $"The time {item} is neither RFC 3339 nor a count of seconds, milliseconds, microseconds or nanoseconds since 1970.");
    }

    private bool Fail(string reason, string detail)
    {
        Reject(reason, detail);
        return false;
    }
}
