using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Models.Series;

namespace StreamRisk.Studies.Fitting;

/// <summary>The one series of a file, in percent log returns. A missing return is left out and counted.</summary>
/// <param name="Times">Of each observed return, or null if the file has none.</param>
internal sealed record FitInput(string Symbol, ReturnSeries Series, double[] Returns, DateTime[]? Times)
{
    public int Missing => Series.Aligned.Length - Returns.Length;

    public static FitInput Read(FileRequest request, TextWriter log)
    {
        var file = PriceFile.Open(request);
        if (file.Symbols.Count > 1)
        {
            throw request.Error($"there are {file.Symbols.Count} series, and fit takes one: {Prose.List(file.Symbols)}. Choose it with --columns NAME.");
        }

        file.Announce(log);
        var table = file.ReadTable();
        var percent = Array.ConvertAll(table.LogReturns[0], value => 100 * value);
        DateTime[]? times = file.HasTimes ? [.. table.Times.Where((_, row) => double.IsFinite(percent[row]))] : null;
        return ReturnSeries.TryCreate(percent, out var series, out var reason)
            ? new(file.Symbols[0], series, Array.FindAll(percent, double.IsFinite), times)
            : throw request.Error($"{Prose.Clip(file.Symbols[0])} cannot be fitted: {reason}.");
    }
}
