using System.Globalization;
using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;

namespace StreamRisk.Monitor.Stages;

/// <summary>
/// Reads a split, a dividend, a roll or a corrected close for each universe that has its symbol. The topic may carry a whole
/// market's, so others are passed over.
/// </summary>
internal sealed class ActionMessages(MonitorSettings settings) : IMessageReader
{
    private const double LargestSplit = 1e6;
    private const int LargestMessage = 16 << 10;

    private readonly List<InstrumentNames> names = [.. settings.Universes.Select(universe => new InstrumentNames(universe.Settings))];

    public Relayed Read(InputRecord record, Origin origin)
    {
        JsonFields? parsed = null;
        try
        {
            var message = Parse(record);
            parsed = message;
            var symbol = message.Text("symbol") ?? origin.Key ?? throw new FieldException("symbol", "it is missing, and the record has no key.");
            RefuseDerived(symbol);
            return new(message.Number("close") is { } close ? Corrections(message, symbol, close, origin) : Actions(message, symbol, origin));
        }
        catch (FieldException fault)
        {
            return new(Doubts(parsed?.TextOrNull("symbol") ?? origin.Key, origin), fault);
        }
    }

    public IEnumerable<JournalEntry> Refuse(Origin origin) => Doubts(origin.Key, origin);

    public void Dispose()
    {
    }

    private static JsonFields Parse(InputRecord record) => record switch
    {
        { Size: > LargestMessage } => throw new FieldException("body", $"the limit for such a message is {LargestMessage} bytes.", FeedFault.TooLarge),
        { Value: null } => throw new FieldException("body", "a tombstone does not say which action it withdraws. Send \"split\":1 for that date."),
        _ => JsonFields.Parse(record.Value),
    };

    private static DateOnly? Date(JsonFields message)
    {
        if ((message.Text("exDate") ?? message.Text("date")) is not { } text)
        {
            return null;
        }

        return DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) && date.Year is >= 1900 and <= 2200
            ? date
            : throw new FieldException("exDate", "a date such as 2020-08-31 is expected.");
    }

    private static Func<UniverseSettings, CorporateAction> Dated(JsonFields message, string symbol)
    {
        if (Date(message) is { } date)
        {
            return universe => universe.ActionOn(symbol, date);
        }

        return WireTime.TryRead(Encoding.UTF8.GetBytes(message.Text("time") ?? ""), out var time, out var local) && !local
            ? _ => new(symbol, time)
            : throw new FieldException("exDate", "a date such as 2020-08-31 is expected, or else a time in RFC 3339.");
    }

    private void RefuseDerived(string symbol)
    {
        if (Holders(symbol) is [] && names.Select(each => ActionsSection.Objection(symbol, each)).OfType<string>().FirstOrDefault() is { } objection)
        {
            throw new FieldException("symbol", objection, RejectReasons.UnknownSymbol);
        }
    }

    private List<JournalEntry> Actions(JsonFields message, string symbol, Origin origin)
    {
        var split = SplitRatio.Parse(message.TextOrNull("split") ?? "") ?? message.Number("split");
        var dividend = message.Number("dividend");
        var roll = message.Number("roll");
        var dated = Dated(message, symbol);
        if ((split ?? dividend ?? roll) is null || split is < 1 / LargestSplit or > LargestSplit)
        {
            throw new FieldException("split", "new shares for each old one are expected, such as 4 or 0.1, or else a dividend, a roll or a close.");
        }

        if (dividend < 0)
        {
            throw new FieldException("dividend", "cash for each share is expected, not below 0.");
        }

        return Holders(symbol).ConvertAll(universe =>
        {
            var action = dated(universe) with { Split = split ?? 1, Dividend = dividend ?? 0, Roll = roll ?? 0 };
            return new JournalEntry(universe.Name, new ActionDeclared(action, origin));
        });
    }

    private List<JournalEntry> Corrections(JsonFields message, string symbol, double close, Origin origin)
    {
        if ((message.Number("split") ?? message.Number("dividend") ?? message.Number("roll")) is not null)
        {
            throw new FieldException("close", "a corrected close is a message of its own. Send the split, the dividend or the roll in another.");
        }

        var date = Date(message) ?? throw new FieldException("date", "the date of the close is expected, such as 2020-08-31.");
        var holders = Holders(symbol);
        QuotedPrices.Check("close", close, symbol, holders);
        return holders.ConvertAll(universe => new JournalEntry(universe.Name, new CloseCorrected(universe.CloseOn(symbol, date, close), origin)));
    }

    private List<JournalEntry> Doubts(string? symbol, Origin origin) =>
        symbol is null ? [] : Holders(symbol).ConvertAll(universe => new JournalEntry(universe.Name, new ActionRefused(symbol, origin)));

    private List<UniverseSettings> Holders(string symbol) =>
        [.. settings.Universes.Select(universe => universe.Settings).Where(universe => universe.Symbols.Contains(symbol))];
}
