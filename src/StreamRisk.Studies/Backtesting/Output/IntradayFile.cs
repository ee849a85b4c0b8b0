using StreamRisk.MarketData.Files;
using StreamRisk.Studies.Backtesting.Results;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>Each forecast made within the day, beside the P&amp;L to the same time of a later one.</summary>
internal static class IntradayFile
{
    public const string Name = "intraday_timeseries.csv";

    public static void Write(string path, IEnumerable<Track> tracks)
    {
        using var csv = new CsvWriter(path, "asOf", "book", "model", "confidence", "var", "es", "pnl", "breach");
        foreach (var track in tracks)
        {
            foreach (var (time, outcome) in track.Times.Zip(track.Outcomes))
            {
                csv.Row(time, track.Book, track.Model, track.Confidence.Level, outcome.Var, outcome.Es, outcome.Pnl, outcome.Breached);
            }
        }
    }
}
