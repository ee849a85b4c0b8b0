namespace StreamRisk.Tests.Kafka;

/// <summary>The numbers of requests in Kafka's protocol.</summary>
internal static class ApiKeys
{
    public const short FindCoordinator = 10;
    public const short JoinGroup = 11;
}
