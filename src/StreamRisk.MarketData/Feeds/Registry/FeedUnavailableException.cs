namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>The message could not be read for now, through no fault of its own. Decode it again later.</summary>
internal sealed class FeedUnavailableException(string message) : Exception(message);
