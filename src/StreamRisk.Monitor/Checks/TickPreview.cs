using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Messages;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Feeds;
using StreamRisk.MarketData.Feeds.Batches;
using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Registry;

namespace StreamRisk.Monitor.Checks;

/// <summary>Shows what a feed's decoder makes of its latest records.</summary>
internal sealed class TickPreview(MonitorSettings settings, FeedSettings feed, CheckReport report)
{
    private const int MostShown = 10;

    private readonly SymbolTable symbols = new(settings.Universes.SelectMany(universe => universe.Settings.Symbols));
    private readonly List<FeedTick> ticks = [];
    private readonly List<FeedQuote> quotes = [];
    private readonly List<(InputRecord Record, FeedFault Fault)> faults = [];
    private int others;
    private int unqualified;

    public void Show(List<InputRecord> records)
    {
        try
        {
            Decode(records);
        }
        catch (FeedUnavailableException error)
        {
            report.Fail($"The ticks of {feed.Topic} cannot be decoded: {error.Message}");
            return;
        }

        report.Say($"Latest of {feed.Topic}: {Prose.Count(records.Count, "record")}, with {Prose.Count(ticks.Count, "tick")} to use, {others} of other symbols and {faults.Count} rejected.");
        if (quotes is [.., var quote])
        {
            var latest = FormattableString.Invariant($"{Prose.Clip(quote.Name)} {quote.Bid} to {quote.Ask} at {Rfc3339.Of(quote.Time)}");
            report.Say($"  Also {Prose.Count(quotes.Count, "quote")} of options, such as {latest}.");
        }

        if (unqualified > 0)
        {
            report.Say($"  No price is set by {Prose.Count(unqualified, "tick")}, by the feed's own rules.");
        }

        // Of two ticks with one time, the later wins.
        foreach (var tick in ticks.OrderBy(tick => tick.Time).Reverse().DistinctBy(tick => tick.Symbol).Take(MostShown))
        {
            report.Say(FormattableString.Invariant($"  {Prose.Clip(symbols.Names[tick.Symbol])} {tick.Price} at {Rfc3339.Of(tick.Time)}"));
        }

        foreach (var (record, fault) in faults.DistinctBy(each => each.Fault.Reason))
        {
            report.Warn($"{record.Partition}, offset {record.Offset} is rejected as {fault.Reason}: {Prose.Clip(fault.Detail, 300)}");
        }

        CheckUnits();
        if (ticks.Count + quotes.Count + unqualified == 0 && others + faults.Count > 0)
        {
            var latest = Prose.Clip(Encoding.UTF8.GetString(records[^1].Value ?? []), 200);
            report.Fail($"None of the latest records of {feed.Topic} gives a tick of a configured symbol. See to the feed's format and aliases. The last is: {latest}");
        }
        else if (ticks.Count + quotes.Count + unqualified == 0 && records.Count > 0)
        {
            report.Warn($"All the latest records of {feed.Topic} are ignored, as heartbeats are. See to the feed's format, and to when under its fields.");
        }
        else if (ticks.Count > 0 && symbols.Names.Except(ticks.Select(tick => symbols.Names[tick.Symbol])).ToList() is { Count: > 0 } quiet)
        {
            report.Say($"  No tick of {Prose.List(quiet, MostShown)}.");
        }
    }

    private void CheckUnits()
    {
        var checks = settings.Universes.Select(universe => new UnitCheck(universe.Settings)).ToList();
        ticks.ForEach(tick => checks.ForEach(check => check.Add(symbols.Names[tick.Symbol], tick.Time, tick.Price)));
        foreach (var doubt in checks.SelectMany(check => check.Doubts()).Distinct())
        {
            Action<string> tell = doubt.IsCertain ? report.Fail : report.Warn;
            tell($"In {feed.Topic}, {doubt.Sentence}");
        }
    }

    private void Decode(List<InputRecord> records)
    {
        using var decoder = FeedDecoder.For(feed, symbols, new(settings.Universes.Select(universe => universe.Settings)));
        foreach (var record in records)
        {
            var decoded = decoder.Decode(record.Key, record.Value, record.Time);
            ticks.AddRange(decoded.Ticks);
            quotes.AddRange(decoded.Quotes);
            faults.AddRange(decoded.Faults.Select(fault => (record, fault)));
            others += decoded.Unknown;
            unqualified += decoded.Unqualified + decoded.Cancels.Count;
        }
    }
}
