using StreamRisk.Kafka.Records;

namespace StreamRisk.Kafka.Stages;

/// <summary>Puts the outputs, snapshots and offsets of tasks into the log, in one commit.</summary>
internal sealed class Committer(IStage stage, IStageLog log, IStageMonitor monitor, TaskTable tasks, TimeProvider time)
{
    /// <param name="last">The tasks end after it.</param>
    public void Commit(IEnumerable<TaskSlot> slots, bool last)
    {
        var now = time.GetUtcNow().UtcDateTime;
        List<Share> shares = [.. slots.ToList().Select(slot => Prepare(slot, now, last)).OfType<Share>()];
        List<HaltedTask> halts = [.. tasks.Halts.Where(halt => !halt.Outbox.IsEmpty)];
        List<Outbox> outboxes = [.. halts.Select(halt => halt.Outbox), .. shares.Select(share => share.Slot.Outbox)];
        var isNews = outboxes.Exists(outbox => outbox.Records.Count > 0) || shares.Exists(share => share.Snapshot.Count > 0 || share.Slot.Done != share.Slot.Committed);
        var accepted = !isNews || Write(outboxes, shares, halts);
        var stored = accepted || !log.Transactional;
        foreach (var (slot, snapshot) in shares)
        {
            slot.SnapshotOwed = snapshot.Count > 0 && !stored;
            slot.Committed = accepted ? slot.Done : slot.Committed;
        }

        foreach (var outbox in outboxes.Where(outbox => stored && !outbox.IsEmpty))
        {
            stage.Committed(outbox);
            outbox.Clear();
        }

        if (accepted)
        {
            monitor.Progressed();
        }
    }

    /// <summary>Null for a task that has no part in this commit.</summary>
    private Share? Prepare(TaskSlot slot, DateTime now, bool last)
    {
        slot.PassMarkers(log.PolledTo(slot.Partition));
        slot.NoteSettled();
        if (!slot.MayCommit(now, last))
        {
            return null;
        }

        var confirmed = slot.InboxIsEmpty ? log.Confirmed(slot.Partition) : null;
        try
        {
            if (slot.Task.Settled)
            {
                slot.Task.Pulse(new(now, confirmed?.Through, confirmed?.Since > slot.AttentiveSince ? confirmed.Value.Since : slot.AttentiveSince), slot.Outbox);
            }

            var share = new Share(slot, slot.NeedsSnapshot(now, last) ? slot.TakeSnapshot(time) : []);
            if (slot.Task.Settled)
            {
                tasks.NoteSound(slot);
            }

            return share;
        }
        catch (Exception error) when (TaskTable.IsTaskFault(error))
        {
            tasks.Halt(slot, error);
            return null;
        }
    }

    private bool Write(List<Outbox> outboxes, List<Share> shares, List<HaltedTask> halts)
    {
        log.Begin();
        foreach (var record in outboxes.SelectMany(outbox => outbox.Records))
        {
            log.Produce(record);
        }

        // Without a transaction, a snapshot that outran its outputs would make a restart skip them.
        var chunks = shares.SelectMany(share => share.Snapshot).ToList();
        if (!log.Transactional && chunks.Count > 0)
        {
            log.Flush();
        }

        chunks.ForEach(log.Produce);

        // Offsets that have not moved go too: they are what lets the group fence a member that it has replaced.
        var offsets = halts.ToDictionary(halt => halt.Partition, halt => tasks.Find(halt.Partition)?.Committed ?? halt.Committed);
        shares.ForEach(share => offsets[share.Slot.Partition] = share.Slot.Done ?? 0);
        return log.Commit(offsets);
    }

    private sealed record Share(TaskSlot Slot, IReadOnlyList<OutputRecord> Snapshot);
}
