using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace StreamRisk.Kafka.Cluster;

/// <summary>What librdkafka has and Confluent.Kafka does not pass on. It relies on the pinned version of both.</summary>
internal static class NativeClient
{
    public const string Library = "librdkafka";

    // Confluent.Kafka picks one of several builds of the library. Every call must go to that same one.
    static NativeClient() => NativeLibrary.SetDllImportResolver(typeof(NativeClient).Assembly, (_, _, _) =>
    {
        using var process = Process.GetCurrentProcess();
        var loaded = process.Modules.Cast<ProcessModule>().FirstOrDefault(module => module.ModuleName.Contains(Library, StringComparison.Ordinal));
        return loaded is null ? 0 : NativeLibrary.Load(loaded.FileName);
    });

    /// <summary>Must come before any call into <see cref="Library"/>.</summary>
    public static void Load() => _ = Confluent.Kafka.Library.Version;

    /// <summary>A client asks for tokens only while it is polled, and many never are. This one, built with <c>enable_sasl_queue</c>, asks on a thread of its own.</summary>
    public static void AskForTokensInBackground(IClient client)
    {
        if (rd_kafka_sasl_background_callbacks_enable(HandleOf(client)) is not 0 and var error)
        {
            rd_kafka_error_destroy(error);
            throw new InvalidOperationException("A token needs sasl.mechanism OAUTHBEARER, and security.protocol SASL_SSL or SASL_PLAINTEXT.");
        }
    }

    /// <summary>Whether its group has taken this consumer in, with or without partitions.</summary>
    public static bool IsMember(IClient consumer)
    {
        var metadata = rd_kafka_consumer_group_metadata(HandleOf(consumer));
        if (metadata == 0)
        {
            return false;
        }

        var epoch = rd_kafka_consumer_group_metadata_generation_id(metadata);
        rd_kafka_consumer_group_metadata_destroy(metadata);
        return epoch > 0;
    }

    private static SafeHandle HandleOf(IClient client) =>
        (SafeHandle)typeof(Handle).GetProperty("LibrdkafkaHandle", BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(client.Handle)!;

    [DllImport(Library)]
    private static extern nint rd_kafka_consumer_group_metadata(SafeHandle client);

    [DllImport(Library)]
    private static extern int rd_kafka_consumer_group_metadata_generation_id(nint metadata);

    [DllImport(Library)]
    private static extern void rd_kafka_consumer_group_metadata_destroy(nint metadata);

    [DllImport(Library)]
    private static extern nint rd_kafka_sasl_background_callbacks_enable(SafeHandle client);

    [DllImport(Library)]
    private static extern void rd_kafka_error_destroy(nint error);
}
