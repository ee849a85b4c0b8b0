using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.Studies.Setup;

/// <summary>What <c>init</c> is given. What is null is found out from the files.</summary>
/// <param name="Path">Of the configuration.</param>
internal sealed record SetupRequest(FileRequest Prices, FileRequest Positions, string Path)
{
    public string? Currency { get; init; }

    public BarLength? Bar { get; init; }

    public MarketCalendar? Calendar { get; init; }
}
