using StreamRisk.MarketData.Feeds.Formats;
using StreamRisk.MarketData.Feeds.Positions;

namespace StreamRisk.Configuration;

/// <summary>A configuration file, checked.</summary>
internal sealed record MonitorSettings
{
    public required IReadOnlyList<ConfiguredUniverse> Universes { get; init; }

    public KafkaSettings Kafka { get; init; } = new();

    public IReadOnlyList<FeedSettings> Feeds { get; init; } = [new("ticks")];

    public PositionFeed Positions { get; init; } = new();

    public HttpSettings Http { get; init; } = new();

    /// <summary>The number of threads that fit models.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>What is doubtful but no error, each as a whole sentence.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal sealed record KafkaSettings
{
    /// <summary>Null: the embedded broker.</summary>
    public string? Bootstrap { get; init; }

    /// <summary>Passed to librdkafka. May hold secrets.</summary>
    public IReadOnlyDictionary<string, string> Client { get; init; } = new Dictionary<string, string>();

    /// <summary>Holds the token for SASL OAUTHBEARER.</summary>
    public string? TokenFile { get; init; }

    /// <summary>The program that prints that token, and its arguments.</summary>
    public IReadOnlyList<string>? TokenCommand { get; init; }

    /// <summary>Without them, delivery is at least once.</summary>
    public bool Transactions { get; init; } = true;

    public bool Compression { get; init; } = true;

    /// <summary>Names the consumer groups and the internal topics. Instances with the same group share the work.</summary>
    public string Group { get; init; } = "streamrisk";

    public TopicNames Topics { get; init; } = new();

    /// <summary>How long a partition that is read to its end must be quiet to count as idle.</summary>
    public TimeSpan IdleAfter { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>How long bars may be held back before the monitor is not ready. Its other limits on waiting are multiples of this.</summary>
    public TimeSpan StalledAfter { get; init; } = TimeSpan.FromSeconds(30);
}

internal sealed record TopicNames
{
    public string Positions { get; init; } = "positions";

    public string Actions { get; init; } = "corporate-actions";

    /// <summary>Null: none is read.</summary>
    public string? Instruments { get; init; } = "instruments";

    /// <summary>Unless the configuration names that topic, it may be one that this user has no right to.</summary>
    public bool NamesInstruments { get; init; }

    public string Forecasts { get; init; } = "risk.forecasts";

    public string Breaches { get; init; } = "risk.breaches";

    public string Models { get; init; } = "risk.models";

    public string Rejects { get; init; } = "risk.rejects";
}

internal sealed record HttpSettings
{
    /// <summary>The bearer token for all but the health routes. A secret.</summary>
    public string? Token { get; init; }

    /// <summary>The explicit opt-out that allows an address beyond loopback without a token.</summary>
    public bool AllowAnonymous { get; init; }

    /// <summary>Host names that are answered, beside localhost and IP addresses.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>The URL at which other instances tell users to find this one.</summary>
    public string? Advertise { get; init; }
}
