using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Stages;

/// <summary>An entry for the journal of this universe.</summary>
internal sealed record JournalEntry(string Universe, JournalEvent Event);

/// <summary>Turns a message into an entry for each universe that it concerns.</summary>
internal interface IMessageReader
{
    /// <exception cref="FieldException">The message cannot be used.</exception>
    IEnumerable<JournalEntry> Read(JsonFields message, Origin origin);

    /// <summary>For a tombstone: a record with a key and no value.</summary>
    /// <exception cref="FieldException">It cannot be used.</exception>
    IEnumerable<JournalEntry> Delete(Origin origin);

    /// <summary>The entries that say what is in doubt, now that this message was rejected.</summary>
    /// <param name="message">Null when it could not be parsed, so that only its key tells what it was about.</param>
    IEnumerable<JournalEntry> Refuse(JsonFields? message, Origin origin);
}
