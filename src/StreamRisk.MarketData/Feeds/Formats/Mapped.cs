using System.Globalization;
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
    private readonly (FieldPath Path, byte[] Text)[] conditions =
        [.. fields.When.Select(condition => (new FieldPath(condition.Key), Encoding.UTF8.GetBytes(condition.Value)))];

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
        else if (price.In(message, tick) is var traded && !traded.Exists && bid.In(message, tick).Or(ask.In(message, tick)).Exists)
        {
            batch.Quote(name, stamp, bid.In(message, tick), ask.In(message, tick));
        }
        else
        {
            batch.Trade(name, stamp, traded);
        }
    }

    private bool Matches(JsonItem message, JsonItem tick)
    {
        foreach (var (path, text) in conditions)
        {
            if (!path.In(message, tick).Is(text))
            {
                return false;
            }
        }

        return true;
    }

    private sealed class FieldPath(string path)
    {
        private readonly bool fromMessage = path is "$" or ['$', '.' or '[', ..];
        private readonly (byte[] Name, int Index)[] steps =
        [
            .. path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries).SkipWhile(step => step == "$")
                .Select(step => (Encoding.UTF8.GetBytes(step), int.TryParse(step, CultureInfo.InvariantCulture, out var index) ? index : -1)),
        ];

        public bool IsByPosition => steps is [(_, >= 0), ..];

        /// <summary>A path that is not in the tick is looked for in the message, so <c>$.</c> is needed only to tell the two apart.</summary>
        public JsonItem In(JsonItem message, JsonItem tick) =>
            !fromMessage && From(tick) is var own && (own.Exists || !message.IsObject) ? own : From(message);

        private JsonItem From(JsonItem item)
        {
            foreach (var (name, index) in steps)
            {
                item = item.IsArray ? item[index] : item[name];
            }

            return item;
        }
    }
}
