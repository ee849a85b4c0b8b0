using Microsoft.Extensions.Logging;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Records;

namespace StreamRisk.Monitor;

/// <summary>Every line that the monitor logs.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Serving the page, the API and the metrics at {Url}")]
    public static partial void Listening(this ILogger log, string url);

    [LoggerMessage(2, LogLevel.Information, "Kafka is at {Bootstrap} ({Kind}). Delivery is {Delivery}.")]
    public static partial void Connected(this ILogger log, string bootstrap, string kind, string delivery);

    [LoggerMessage(3, LogLevel.Error, "{Problem} Trying again.")]
    public static partial void BrokerDown(this ILogger log, string problem);

    [LoggerMessage(4, LogLevel.Information, "Kafka at {Bootstrap} answers again.")]
    public static partial void BrokerBack(this ILogger log, string bootstrap);

    [LoggerMessage(5, LogLevel.Warning, "{Warning}")]
    public static partial void Doubtful(this ILogger log, string warning);

    [LoggerMessage(6, LogLevel.Error, "The {Stage} stage failed, and starts over from its last commit: {Cause}")]
    public static partial void StageFailed(this ILogger log, string stage, string cause);

    [LoggerMessage(7, LogLevel.Information, "{Partition} resumes from a snapshot at offset {Offset}.")]
    public static partial void Resumed(this ILogger log, PartitionId partition, long offset);

    [LoggerMessage(8, LogLevel.Error, "A snapshot of {Partition} is damaged: {Problem}. Falling back to the one before, if there is one.")]
    public static partial void SnapshotDamaged(this ILogger log, PartitionId partition, string problem);

    [LoggerMessage(9, LogLevel.Critical, "Records of {Partition} are lost: {Problem}. Going on with what is left; the figures may be wrong.")]
    public static partial void OffsetsLost(this ILogger log, PartitionId partition, string problem);

    [LoggerMessage(10, LogLevel.Warning, "The configuration of {Universe} has changed. {Change}")]
    public static partial void Rebuilt(this ILogger log, string universe, string change);

    [LoggerMessage(11, LogLevel.Information, "{Universe} starts from {Bars} bars of history. {Refused} of its prices were not used.")]
    public static partial void Warmed(this ILogger log, string universe, int bars, int refused);

    [LoggerMessage(12, LogLevel.Warning, "{Kind} {State} in {Universe} {Book}: {Message}")]
    public static partial void BreachChanged(this ILogger log, string kind, string state, string universe, string? book, string? message);

    [LoggerMessage(13, LogLevel.Warning, "A fit of {Subject} in {Universe} was not adopted: {Reason}")]
    public static partial void FitRefused(this ILogger log, string subject, string universe, string? reason);

    [LoggerMessage(14, LogLevel.Warning, "A price in {Partition} at offset {Offset} was rejected: {Detail} Others since the last such line: {Others}.")]
    public static partial void PriceRejected(this ILogger log, PartitionId partition, long offset, string detail, long others);

    [LoggerMessage(15, LogLevel.Error, "{Stall}")]
    public static partial void Stalled(this ILogger log, string stall);

    [LoggerMessage(16, LogLevel.Information, "{Subject} is stalled no longer.")]
    public static partial void GoesOn(this ILogger log, string subject);

    [LoggerMessage(17, LogLevel.Critical, "The monitor has not recovered, so /healthz fails. Replace the process. {Problem}")]
    public static partial void BeyondRepair(this ILogger log, string problem);

    [LoggerMessage(18, LogLevel.Error, "The work on {Partition} failed, and is tried again from its snapshot. The others go on. {Cause}")]
    public static partial void Halted(this ILogger log, PartitionId partition, string cause);

    [LoggerMessage(19, LogLevel.Warning, "The {Stage} stage was dropped from its group, and joins it again.")]
    public static partial void Dropped(this ILogger log, string stage);

    [LoggerMessage(30, LogLevel.Information, "The topic {Topic} has appeared, and is read from its start.")]
    public static partial void TopicAppeared(this ILogger log, string topic);

    public static void Client(this ILogger log, ClientLogLine line) =>
        log.Client(line.IsProblem ? LogLevel.Warning : LogLevel.Information, line.Client, line.Facility, line.Text);

    [LoggerMessage(EventId = 31, Message = "librdkafka {Client} {Facility}: {Text}")]
    private static partial void Client(this ILogger log, LogLevel level, string client, string facility, string text);
}
