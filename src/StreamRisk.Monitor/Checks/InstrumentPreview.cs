using System.Text;
using StreamRisk.Configuration;
using StreamRisk.Engine.Journal;
using StreamRisk.Kafka.Records;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Monitor.Checks;

/// <summary>Shows what the monitor makes of the latest records of the instruments topic.</summary>
internal sealed class InstrumentPreview(MonitorSettings settings, string topic, CheckReport report)
{
    private const int MostShown = 10, MostRejectsShown = 3;

    /// <summary>Gives the names that are defined, by universe.</summary>
    public ILookup<string, string> Show(List<InputRecord> records)
    {
        var defined = new Dictionary<(string Universe, string Key), InstrumentDefined>();
        List<string> rejects = [];
        using var reader = new InstrumentMessages(settings);
        foreach (var record in records)
        {
            var key = record.Key is null ? null : Encoding.UTF8.GetString(record.Key);
            var (entries, fault) = reader.Read(record, new(topic, record.Partition.Number, record.Offset, key, "", record.Time));
            foreach (var entry in entries)
            {
                var definition = (InstrumentDefined)entry.Event;
                defined[(entry.Universe, Symbols.KeyOf(definition.Symbol))] = definition;
            }

            if (fault is not null)
            {
                rejects.Add($"{record.Partition}, offset {record.Offset} is rejected as {fault.Reason}: {Prose.Clip(fault.Message, 300)}");
            }
        }

        var standing = defined.Where(each => each.Value.Terms is not null).ToList();
        var count = standing.DistinctBy(each => each.Key.Key).Count();
        report.Say($"Latest of {topic}: {Prose.Count(records.Count, "record")}, with {Prose.Count(count, "instrument")} defined and {rejects.Count} rejected.");
        foreach (var ((universe, _), definition) in standing.TakeLast(MostShown))
        {
            var itsSettings = settings.Universes.Single(each => each.Settings.Name == universe).Settings;
            report.Say($"  In {universe}, {InstrumentSummary.Line(definition.Symbol, definition.Terms!, itsSettings)}");
        }

        rejects.TakeLast(MostRejectsShown).ToList().ForEach(report.Warn);
        return standing.ToLookup(each => each.Key.Universe, each => each.Key.Key);
    }
}
