using StreamRisk.Configuration.Yaml;

namespace StreamRisk.Configuration;

/// <summary>Refuses settings of librdkafka that it takes one by one, and that together could never work.</summary>
internal static class ClientRules
{
    private const string Bearer = "OAUTHBEARER";
    private static readonly string[] ClassicOnly = ["session.timeout.ms", "heartbeat.interval.ms", "partition.assignment.strategy", "group.protocol.type"];

    /// <param name="place">Where <paramref name="client"/> is written.</param>
    public static void CheckGroupProtocol(Setting? place, Dictionary<string, string> client)
    {
        if (Has(client, "group.protocol", "consumer") && Array.Find(ClassicOnly, client.ContainsKey) is { } key)
        {
            throw place!.Error($"{key} cannot be set with group.protocol: consumer, where the broker decides it. Take one of them out.");
        }
    }

    /// <summary>A token implies its mechanism, and that mechanism needs a token from somewhere.</summary>
    public static void SettleTokens(Setting? place, Setting? token, Dictionary<string, string> client)
    {
        var mechanism = client.GetValueOrDefault("sasl.mechanism") ?? client.GetValueOrDefault("sasl.mechanisms");
        var usesSasl = Has(client, "security.protocol", "SASL_SSL") || Has(client, "security.protocol", "SASL_PLAINTEXT");
        var fetchesItsOwn = Has(client, "sasl.oauthbearer.method", "oidc") || Has(client, "enable.sasl.oauthbearer.unsecure.jwt", "true");
        if (token is null)
        {
            if (usesSasl && mechanism == Bearer && !fetchesItsOwn)
            {
                throw place!.Error($"{Bearer} needs a token. Give kafka.token a file or a command, or set sasl.oauthbearer.method: oidc.");
            }

            return;
        }

        if (!usesSasl || (mechanism ?? Bearer) != Bearer || fetchesItsOwn)
        {
            throw token.Error($"a token is for {Bearer}. In kafka.client set security.protocol: SASL_SSL, and no other mechanism or source of tokens.");
        }

        client["sasl.mechanism"] = Bearer;
    }

    private static bool Has(Dictionary<string, string> client, string key, string value) => string.Equals(client.GetValueOrDefault(key), value, StringComparison.OrdinalIgnoreCase);
}
