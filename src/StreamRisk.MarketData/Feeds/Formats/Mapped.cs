using System.Text;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Json;

namespace StreamRisk.MarketData.Feeds.Formats;

/// <summary>Any JSON, by a <see cref="FieldMapping"/>. With the default mapping, this is the <c>streamrisk</c> format.</summary>
internal sealed class Mapped(FieldMapping fields)
{
    private readonly FieldPath ticks = new(fields.Ticks ?? "$");
    private readonly FieldPath symbol = new(fields.Symbol);
    private readonly FieldPath? time = fields.Time is null ? null : new(fields.Time);
    private readonly FieldPath price = new(fields.Price);
    private readonly FieldPath bid = new(fields.Bid);
    private readonly FieldPath ask = new(fields.Ask);
    private readonly FieldPath size = new(fields.Size);
    private readonly (FieldPath Path, byte[]? Text)[] conditions =
        [.. fields.When.Select(condition => (new FieldPath(condition.Key), condition.Value == FieldPath.AnyValue ? null : Encoding.UTF8.GetBytes(condition.Value)))];

    public void Read(JsonItem message, TickBatch batch)
    {
        var found = ticks.In(message, message);
        if (!found.Exists && Matches(message, message))
        {
            batch.Reject(FeedFault.Unreadable, $"The message has no {fields.Ticks ?? "tick"}.");
        }
        else if (found.IsArray && found[0].Exists && !found[0].IsObject && !found[0].IsArray)
        {
            ReadTick(message, found, batch);
        }
        else
        {
            foreach (var tick in found)
            {
                ReadTick(message, tick, batch);
            }

            if (fields.NewestFirst ?? batch.SeemsNewestFirst())
            {
                batch.ReverseFrom(0);
            }
        }
    }

    private void ReadTick(JsonItem message, JsonItem tick, TickBatch batch)
    {
        if (!Matches(message, tick))
        {
            return;
        }

        var name = symbol.In(message, tick);
        var stamp = time?.In(message, tick) ?? (tick["time"u8] is { Exists: true } usual ? usual : tick["timestamp"u8]);
        if (!tick.IsObject && !(tick.IsArray && (price.IsByPosition || bid.IsByPosition)))
        {
            batch.Reject(FeedFault.Unreadable, $"{tick} is not a tick, which is a JSON object.");
        }
        else if (time is not null && !stamp.Exists)
        {
            batch.Reject(FeedFault.BadTime, $"The tick has no {fields.Time}.");
        }
        else if (batch.IsOption(name) && HasMarket(message, tick))
        {
            batch.Quote(name, stamp, bid.In(message, tick), ask.In(message, tick));
        }
        else if (price.In(message, tick) is var traded && traded.Exists && !fields.Coding.IsUndefined(traded))
        {
            ReadPrice(name, stamp, traded, size.In(message, tick), batch);
        }
        else
        {
            ReadQuote(name, stamp, traded, bid.In(message, tick), ask.In(message, tick), batch);
        }
    }

    // An option's last trade may be hours old, so its sides go before its price. The close of a bar is as fresh as they are.
    private bool HasMarket(JsonItem message, JsonItem tick)
    {
        var (low, high) = (bid.In(message, tick), ask.In(message, tick));
        return price.In(message, tick).Exists ? low.Or(high).Exists && fields.BarLength is null : low.IsWritten || high.IsWritten;
    }

    private void ReadPrice(JsonItem name, JsonItem stamp, JsonItem traded, JsonItem amount, TickBatch batch)
    {
        if (fields.BarLength is not { } length)
        {
            batch.Trade(name, stamp, traded, size: amount);
        }
        else if (length < TimeSpan.FromDays(1))
        {
            batch.Bar(name, stamp, length, traded);
        }
        else
        {
            batch.DailyBar(name, stamp, traded);
        }
    }

    /// <param name="traded">Absent or undefined.</param>
    private void ReadQuote(JsonItem name, JsonItem stamp, JsonItem traded, JsonItem low, JsonItem high, TickBatch batch)
    {
        var isQuote = low.Or(high).Exists;
        if (isQuote ? fields.Coding.IsUndefined(low) || fields.Coding.IsUndefined(high) : traded.Exists)
        {
            batch.PassOver(name);
        }
        else if (isQuote)
        {
            batch.Quote(name, stamp, low, high);
        }
        else
        {
            batch.Trade(name, stamp, price: default);
        }
    }

    private bool Matches(JsonItem message, JsonItem tick)
    {
        foreach (var (path, text) in conditions)
        {
            var found = path.In(message, tick);
            if (text is null ? !found.Exists : !found.Is(text))
            {
                return false;
            }
        }

        return true;
    }
}
