namespace StreamRisk.Monitor.Stages;

/// <summary>For each universe, the latest event time among this instance's tick partitions: a second opinion on a lone tick.</summary>
internal sealed class EventTimes
{
    private readonly Dictionary<string, DateTime> latest = [];

    public DateTime Of(string universe) => latest.GetValueOrDefault(universe);

    public void Note(string universe, DateTime time) => latest[universe] = time > Of(universe) ? time : Of(universe);
}
