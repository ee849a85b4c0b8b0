using System.Buffers;
using System.Runtime.InteropServices;
using NodaTime;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Batches;

/// <summary>Checks and collects the ticks of one message, by the same rules for every format.</summary>
internal sealed class TickBatch(SymbolTable symbols, DateTimeZone? zone, PriceCoding coding, OptionTable? options = null)
{
    /// <summary>Bounds what one message can put on the rejects topic.</summary>
    public const int MostFaults = 100;

    private readonly ArrayBufferWriter<byte> key = new();
    private readonly TickTimes times = new(zone);
    private readonly TickOrder order = new(symbols.Count);

    public Decoded Result { get; } = new();

    /// <summary>The number of ticks so far.</summary>
    public int Count => Result.Ticks.Count;

    private Span<FeedTick> Ticks => CollectionsMarshal.AsSpan(Result.Ticks);

    public void Clear() => Result.Clear();

    public void SetRecord(ReadOnlySpan<byte> recordKey, DateTime time)
    {
        key.ResetWrittenCount();
        key.Write(recordKey is [(byte)'"', .. var quoted, (byte)'"'] ? quoted : recordKey);
        times.RecordTime = time;
    }

    /// <summary>For a tick that is already checked. False for an option's, whose sides must be read.</summary>
    public bool TryAdd(ReadOnlySpan<byte> symbol, DateTime time, double price, TickKind kind, double size)
    {
        if (IsWanted(symbol, out var index, out var option))
        {
            Result.Ticks.Add(new(index, time, price, kind, Size: Amount(size)));
        }

        return option is null;
    }

    public bool IsOption(JsonItem symbol) => NameOf(symbol) is var name && options?.Find(name) is not null && symbols.IndexOf(name) < 0;

    /// <param name="id">By which a cancel may name it.</param>
    public void Trade(JsonItem symbol, JsonItem time, JsonItem price, TickKind kind = TickKind.Plain, int id = 0, JsonItem size = default)
    {
        if (TrySymbol(symbol, price, out var index, out var option))
        {
            Add(index, time, Price(price, "price"), kind, id, size.Exists && PriceCoding.TryRead(size, out var amount) ? amount : 0);
        }
        else if (option is not null && Price(price, "price") is { } premium)
        {
            Add(option, time, premium, premium, kind);
        }
    }

    public void Quote(JsonItem symbol, JsonItem time, JsonItem bid, JsonItem ask, TickKind kind = TickKind.Plain)
    {
        if (TrySymbol(symbol, bid.Or(ask), out var index, out var option))
        {
            Add(index, time, Middle(bid, ask), kind, id: 0, size: 0);
        }
        else if (option is not null && Side(bid, "bid") is { } low && Side(ask, "ask") is { } high)
        {
            Add(option, time, low, high, kind);
        }
    }

    /// <summary>For a bar that is stamped with its start.</summary>
    /// <param name="sent">Absent: the record's time.</param>
    public void Bar(JsonItem symbol, JsonItem start, TimeSpan length, JsonItem close, JsonItem sent = default)
    {
        if (TrySymbol(symbol, close, out var index, out var option) || option is not null)
        {
            var price = Price(close, "close");
            var fault = times.ReadClose(start, length, sent, out var time);
            AddClose(new(index, time, price ?? double.NaN, TickKind.Continuous), option, fault);
        }
    }

    /// <summary>For a day's bar that is stamped with its midnight, on any clock.</summary>
    public void DailyBar(JsonItem symbol, JsonItem start, JsonItem close)
    {
        if (TrySymbol(symbol, close, out var index, out var option) || option is not null)
        {
            var price = Price(close, "close");
            var fault = times.ReadClose(start, TimeSpan.FromHours(12), sent: start, out var noon);
            AddClose(new(index, noon.Date, price ?? double.NaN, TickKind.Dated), option, fault);
        }
    }

    /// <summary>For a bar that is stamped with its end, which lies ahead while it is still forming.</summary>
    /// <param name="sent">Absent: it is complete.</param>
    public void BarUntil(JsonItem symbol, JsonItem end, JsonItem close, JsonItem sent = default) =>
        Trade(symbol, !end.Exists || times.OrNull(sent) < times.OrNull(end) ? sent : end, close, TickKind.Continuous);

    /// <summary>For a tick that sets no price by its feed's own rules.</summary>
    public void PassOver(JsonItem symbol)
    {
        if (IsWanted(NameOf(symbol), out _, out var option) || option is not null)
        {
            Result.Unqualified++;
        }
    }

    /// <param name="corrected">The price that the trade has instead. Absent: it has none.</param>
    public void Cancel(JsonItem symbol, int id, JsonItem corrected = default)
    {
        if (IsWanted(NameOf(symbol), out var index, out var option))
        {
            Result.Cancels.Add(new(index, id, corrected.Exists ? Price(corrected, "corrected price") : null));
        }
        else if (option is not null)
        {
            Result.Unqualified++;
        }
    }

    /// <summary>The ticks from this one on came newest first.</summary>
    public void ReverseFrom(int first) => Ticks[first..].Reverse();

    /// <inheritdoc cref="TickOrder.IsNewestFirst"/>
    public bool SeemsNewestFirst() => Count > 1 && order.IsNewestFirst(Ticks);

    public void Order()
    {
        order.Sort(Ticks);
        if (Result.Quotes.Count > 1)
        {
            order.Sort(CollectionsMarshal.AsSpan(Result.Quotes));
        }
    }

    public void Reject(string reason, string detail)
    {
        if (Result.Faults.Count < MostFaults)
        {
            Result.Faults.Add(new(reason, detail));
        }
    }

    /// <summary>For JSON that has none of the marks of the feed's format, so that a wrong <c>format</c> is noticed.</summary>
    public void RejectForeign(string format) => Reject(FeedFault.Unreadable, $"The message is not in the {format} format. Check the feed's format.");

    // A size only picks the auction among the prints after the bell, so one that makes no sense is no fault.
    private static float Amount(double size) => size is > 0 and < float.MaxValue ? (float)size : 0;

    private ReadOnlySpan<byte> NameOf(JsonItem symbol) => (symbol.Exists ? symbol.Text : key.WrittenSpan).Trim((byte)' ');

    /// <param name="option">Set if the name is no symbol, but an option's.</param>
    private bool IsWanted(ReadOnlySpan<byte> symbol, out int index, out QuotedOption?[]? option)
    {
        index = symbols.IndexOf(symbol);
        option = index < 0 ? options?.Find(symbol) : null;
        Result.Unknown += index < 0 && option is null ? 1 : 0;
        return index >= 0;
    }

    private bool TrySymbol(JsonItem symbol, JsonItem price, out int index, out QuotedOption?[]? option)
    {
        var name = NameOf(symbol);
        index = -1;
        option = null;
        if (name is [] or [0, ..])
        {
            Reject(FeedFault.NoSymbol, symbol.Exists ? $"{symbol} is not a symbol." : "The tick has no symbol, and the record has no key in plain text. Check the feed's format and fields.");
            return false;
        }

        // With a key, a message in any other format would pass for a tick of a symbol that nobody uses.
        if (!symbol.Exists && !price.Exists && symbols.IndexOf(name) < 0)
        {
            Reject(FeedFault.Unreadable, "The message has neither a symbol nor a price. Check the feed's format and fields.");
            return false;
        }

        return IsWanted(name, out index, out option);
    }

    /// <summary>Null when it is rejected.</summary>
    private double? Price(JsonItem item, string name)
    {
        var isNumber = PriceCoding.TryRead(item, out var written);
        if (isNumber && PriceCoding.IsSentinel(written))
        {
            Reject(FeedFault.BadPrice, $"The {name} {item} is the limit of an integer, which stands for no price. To pass over such ticks, name it as undefined under the feed's fields.");
            return null;
        }

        if (isNumber && coding.PriceOf(written) is var price && Prices.IsUsable(price))
        {
            return price;
        }

        Reject(FeedFault.BadPrice, item.Exists ? $"The {name} {item} is not a number with a size from {Prices.Range}." : $"The tick has no {name}.");
        return null;
    }

    /// <summary>Of an option's market: 0 if there is none, and null when it is rejected.</summary>
    private double? Side(JsonItem item, string name)
    {
        var isAbsent = !item.Exists || item.Is(""u8) || coding.IsUndefined(item) || (PriceCoding.TryRead(item, out var written) && PriceCoding.IsSentinel(written));
        return isAbsent ? 0 : Price(item, name);
    }

    private double? Middle(JsonItem bid, JsonItem ask)
    {
        if (Price(bid, "bid") is not { } low || Price(ask, "ask") is not { } high)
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
    private void Add(int symbol, JsonItem time, double? price, TickKind kind, int id, double size)
    {
        var fault = times.Read(time, out var instant);
        Add(new FeedTick(symbol, instant, price ?? double.NaN, WireTime.IsDate(time.Text) ? TickKind.Dated : kind, id, Amount(size)), fault);
    }

    private void Add(QuotedOption?[] option, JsonItem time, double bid, double ask, TickKind kind)
    {
        var fault = times.Read(time, out var instant);
        Add(new FeedQuote(option, instant, bid, ask, WireTime.IsDate(time.Text) ? TickKind.Dated : kind), fault);
    }

    private void AddClose(in FeedTick close, QuotedOption?[]? option, string? faultOfTime)
    {
        if (option is null)
        {
            Add(close, faultOfTime);
        }
        else if (!double.IsNaN(close.Price))
        {
            Add(new FeedQuote(option, close.Time, close.Price, close.Price, close.Kind), faultOfTime);
        }
    }

    private void Add(in FeedQuote quote, string? faultOfTime)
    {
        if (faultOfTime is null)
        {
            Result.Quotes.Add(quote);
        }
        else
        {
            Reject(FeedFault.BadTime, faultOfTime);
        }
    }

    private void Add(in FeedTick tick, string? faultOfTime)
    {
        if (faultOfTime is null)
        {
            (double.IsNaN(tick.Price) ? Result.Unpriced : Result.Ticks).Add(tick);
        }
        else if (!double.IsNaN(tick.Price))
        {
            Reject(FeedFault.BadTime, faultOfTime);
        }
    }
}
