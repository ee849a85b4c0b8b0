namespace StreamRisk.Client;

/// <summary>Keeps the secrets among a subscriber's settings out of what it reports.</summary>
internal static class ClientSecrets
{
    private static readonly string[] Words = ["password", "secret", "jaas", "key.pem", "token", "passphrase", "oauthbearer.config"];

    public static string Scrub(string text, IReadOnlyDictionary<string, string> settings) =>
        settings.Where(pair => pair.Value.Length > 0 && Words.Any(word => pair.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .Aggregate(text, (scrubbed, secret) => scrubbed.Replace(secret.Value, "***", StringComparison.Ordinal));
}
