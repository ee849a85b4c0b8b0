using System.Text.Json;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Json;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.MarketData.Feeds;

/// <summary>Turns the records of one partition into ticks. A good JSON tick allocates nothing.</summary>
internal sealed class FeedDecoder : IDisposable
{
    public const int LargestMessage = 1 << 20;

    private readonly JsonTape tape = new();
    private readonly TickBatch batch;
    private readonly FeedFormat format;
    private readonly RegistryReader? registry;
    private readonly bool mayBePlain;

    private FeedDecoder(FeedSettings feed, SymbolTable symbols, OptionTable? options)
    {
        batch = new(symbols.With(feed.Aliases), feed.Zone, feed.Fields.Coding, options);
        format = FeedFormats.Of(feed);
        registry = FeedFormats.NeedsRegistry(feed.Format) ? new(feed.SchemaRegistry, feed.Topic, feed.Fields.Optional) : null;
        mayBePlain = feed.Format == FeedFormats.Default;
    }

    /// <param name="options">Null: no name is an option's.</param>
    public static FeedDecoder For(FeedSettings feed, SymbolTable symbols, OptionTable? options = null) => new(feed, symbols, options);

    /// <summary>The key and the record's time stand in for a symbol and a time that the value lacks.</summary>
    /// <exception cref="FeedUnavailableException">The schema registry does not answer.</exception>
    public Decoded Decode(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value, DateTime recordTime)
    {
        batch.Clear();
        if (value.Length > LargestMessage)
        {
            batch.Reject(FeedFault.TooLarge, $"The message has {value.Length} bytes, and the limit is {LargestMessage}.");
        }
        else if (!(mayBePlain && PlainTick.TryRead(value, out var symbol, out var time, out var price, out var kind, out var size) && batch.TryAdd(symbol, time, price, kind, size)))
        {
            batch.SetRecord(key, recordTime);
            Parse(value);
        }

        return batch.Result;
    }

    public void Dispose() => registry?.Dispose();

    private void Parse(ReadOnlySpan<byte> value)
    {
        try
        {
            var message = tape.Parse(registry is null ? value : registry.ToJson(value));
            format(message.Exists ? message : throw new InvalidDataException("The message is null."), batch);
            batch.Order();
        }
        catch (InvalidDataException error)
        {
            batch.Reject(FeedFault.Unreadable, error.Message);
        }
        catch (JsonException error)
        {
            batch.Reject(FeedFault.Unreadable, value switch
            {
                [] => "The message is empty.",
                [0, _, _, _, _, ..] when registry is null =>
                    "The message is framed for a schema registry. Set the feed's format to avro, json-schema or protobuf.",
                _ => $"The message is not JSON nested at most {JsonTape.Deepest} deep: see byte {error.BytePositionInLine + 1} of line {error.LineNumber + 1}.",
            });
        }
    }
}
