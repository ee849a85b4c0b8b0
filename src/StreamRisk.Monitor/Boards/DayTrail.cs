using StreamRisk.Contracts;
using StreamRisk.Engine.Breaches;

namespace StreamRisk.Monitor.Boards;

/// <summary>A forecast of a daily universe, at the highest confidence and first horizon.</summary>
internal sealed record DayPoint(DateTime Time, string Kind, double Var, double Es, double? DayPnl);

/// <summary>One book's forecasts since its last close: that of the close, and the last of each five minutes. Any thread may read it.</summary>
internal sealed class DayTrail
{
    private const int MostPoints = 400;
    private static readonly long Cell = TimeSpan.FromMinutes(5).Ticks;

    private readonly List<DayPoint> points = [];

    public DayPoint[] ToArray()
    {
        lock (points)
        {
            return [.. points];
        }
    }

    public void Add(Forecast forecast)
    {
        lock (points)
        {
            points.RemoveAll(point => forecast.Kind == ForecastKinds.Bar || (point.Kind == ForecastKinds.Live && CellOf(point.Time) == CellOf(forecast.AsOf)));
            if (Measure.Headline(forecast) is { } risk && points.Count < MostPoints)
            {
                points.Insert(points.FindLastIndex(point => point.Time <= forecast.AsOf) + 1, new(forecast.AsOf, forecast.Kind, risk.Var, risk.Es, forecast.DayPnl));
            }
        }
    }

    private static long CellOf(DateTime time) => (time.Ticks - 1) / Cell;
}
