using Confluent.Kafka;

namespace StreamRisk.Client;

/// <summary>Kafka's errors name neither the topic nor the group nor the right. These do, and keep their type and code.</summary>
internal static class StreamErrors
{
    // With Kafka 4's consumer protocol it comes as a fatal error, with the cause in its text.
    public static bool IsGroupRefused(Error error) =>
        error.Code == ErrorCode.GroupAuthorizationFailed || error.Reason.Contains("group authorization failed", StringComparison.OrdinalIgnoreCase);

    /// <param name="group">As the options name it.</param>
    public static KafkaException Explain(KafkaException error, string topic, string? group)
    {
        var place = error is ConsumeException { ConsumerRecord.Topic: not null } failed ? $"{topic}, partition {failed.ConsumerRecord.Partition.Value}" : topic;
        var sentence = error.Error.Code switch
        {
            ErrorCode.TopicAuthorizationFailed => $"This user needs Read on the topic {topic}, and does not have it.",
            _ when IsGroupRefused(error.Error) => $"This user needs Read on the group {group}.{topic}, and does not have it.",
            ErrorCode.Local_AutoOffsetReset => $"Messages of {place} were removed before they were read ({error.Error.Reason})."
                + (group is null ? "" : $" Reset the offsets of the group {group}.{topic}, or take a new name."),
            _ => null,
        };
        if (sentence is null)
        {
            return error;
        }

        var explained = new Error(error.Error.Code, sentence, error.Error.IsFatal);
        return error is ConsumeException consuming ? new ConsumeException(consuming.ConsumerRecord, explained, error) : new KafkaException(explained, error);
    }
}
