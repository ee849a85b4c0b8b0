using Confluent.Kafka;
using Confluent.Kafka.Admin;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Tests.Monitor;

namespace StreamRisk.Tests.Kafka.Cluster;

public class ClusterAdminTests
{
    private static readonly TopicSpec Positions = new("positions", 1, Optional: true) { Rights = [AclOperation.Read] };

    private readonly List<string> warnings = [];

    [Fact]
    public void A_topic_that_is_hidden_from_the_user_is_not_taken_for_absent()
    {
        var hidden = TopicStanding.Of(Positions, new() { Error = ErrorCode.TopicAuthorizationFailed });
        Assert.False(hidden.IsAbsent);
        Assert.Equal("This user needs Read on the topic positions, and does not have it.", MissingRights.On([hidden]));
        Assert.True(TopicStanding.Of(Positions, new() { Error = ErrorCode.UnknownTopicOrPart }).IsAbsent);
    }

    [Fact]
    public void No_right_is_missing_on_a_topic_that_was_not_asked_for()
    {
        var hidden = TopicStanding.Of(Positions with { IsUnasked = true }, new() { Error = ErrorCode.TopicAuthorizationFailed });
        Assert.Null(MissingRights.On([hidden]));
        Assert.False(hidden.IsUsable);
        Assert.Contains("is not read, because this user has no right to", hidden.WhyPassedOver, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, AclOperation.Describe, AclOperation.Write)]
    [InlineData(false, AclOperation.Describe, AclOperation.Read)]
    [InlineData(false)]
    public void A_right_is_missing_if_the_cluster_lists_rights_and_not_that_one(bool missing, params AclOperation[] granted) => Assert.Equal(
        missing, TopicStanding.Of(Positions, new() { Error = ErrorCode.NoError, Partitions = [new()], AuthorizedOperations = [.. granted] }).Lacks.Count > 0);

    [Theory]
    [InlineData(ErrorCode.GroupAuthorizationFailed, "Denied.", "Read on the group g-bars")]
    [InlineData(ErrorCode.Local_Fatal, "Fatal consumer error: Broker: Group authorization failed", "Read on the group g-bars")]
    [InlineData(ErrorCode.TransactionalIdAuthorizationFailed, "Denied.", "Write on the transactional ids that begin with g-bars-")]
    [InlineData(ErrorCode.ClusterAuthorizationFailed, "Denied.", "IdempotentWrite on the cluster")]
    [InlineData(ErrorCode.TopicAuthorizationFailed, "Denied.", "those topics")]
    public void A_refusal_names_the_right_and_what_it_is_missing_on(ErrorCode code, string reason, string words) =>
        Assert.Contains(words, MissingRights.Behind(new(code, reason), "g-bars", () => "those topics"), StringComparison.Ordinal);

    [Fact]
    public void A_topic_is_created_without_the_segment_settings_that_a_cluster_refuses()
    {
        List<TopicSpecification> created = [];
        var creation = new TopicCreation(topics =>
        {
            created.AddRange(topics.Where(topic => !topic.Configs.ContainsKey("segment.ms")));
            return topics.Except(created).ToDictionary(topic => topic.Name, _ => new Error(ErrorCode.PolicyViolation));
        });
        var settings = new Dictionary<string, string> { ["segment.ms"] = "600000", ["retention.ms"] = "-1" };
        Assert.Empty(creation.Create([new("snapshots", 1, Compacted: true, Config: settings)], warnings.Add));
        Assert.Equal(new Dictionary<string, string> { ["retention.ms"] = "-1", ["cleanup.policy"] = "compact" }, Assert.Single(created).Configs);
        Assert.Contains("snapshots", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_real_broker_takes_the_topic_once_the_segment_size_that_it_refuses_is_left_out()
    {
        TestBroker.SkipUnlessReal();
        using var broker = new TestBroker();
        using var admin = new ClusterAdmin(new(broker.Address));
        var topic = new TopicSpec(broker.Models, 1, Compacted: true, Config: new Dictionary<string, string> { ["segment.bytes"] = "1" });
        Assert.Equal("compact", admin.Ensure([topic], warnings.Add)[broker.Models].Policy);
        Assert.Contains("segment", Assert.Single(warnings), StringComparison.Ordinal);
    }
}
