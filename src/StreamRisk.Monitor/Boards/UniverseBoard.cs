using System.Collections.Concurrent;
using StreamRisk.Contracts;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Scoring;
using StreamRisk.Engine.Settings;
using StreamRisk.Monitor.Events;

namespace StreamRisk.Monitor.Boards;

/// <summary>One universe's part of the board. The times are the wall clock's, and are those of the start until something happens.</summary>
internal sealed class UniverseBoard(UniverseSettings settings, DateTime opened)
{
    private readonly ConcurrentDictionary<string, Forecast> forecasts = new();
    private readonly ConcurrentDictionary<string, ModelFit> fits = new();
    private readonly ConcurrentDictionary<string, DayTrail> trails = new();
    private readonly LogBasis basis = LogBasis.Of(settings);

    public UniverseSettings Settings => settings;

    public UniverseStanding? Standing { get; set; }

    public UniversePast Past { get; } = new();

    /// <inheritdoc cref="PricesShown.Latest"/>
    public DateTime? LatestPrice { get; set; }

    /// <summary>The breach that says that the engine has failed, until it has recovered.</summary>
    public Breach? Failure { get; private set; }

    public IEnumerable<Breach> OpenBreaches => (Standing?.OpenBreaches ?? []).Concat(Failure is { } failure ? [failure] : []);

    public DateTime TickAt { get; set; } = opened;

    public DateTime BarAt { get; private set; } = opened;

    public DateTime? ForecastAt { get; private set; }

    public IEnumerable<Forecast> Forecasts => forecasts.Values.OrderBy(forecast => forecast.Book, StringComparer.Ordinal);

    /// <summary>The latest of the main model, for the dependence and for each symbol.</summary>
    public IEnumerable<ModelFit> Fits => fits.Values.OrderBy(fit => fit.Symbol, StringComparer.Ordinal);

    /// <summary>Every open breach, and the recent events, oldest first.</summary>
    public IEnumerable<Breach> Breaches
    {
        get
        {
            var recent = Past.Events();
            return OpenBreaches.ExceptBy(recent.Select(breach => breach.Id), breach => breach.Id).Concat(recent);
        }
    }

    public Forecast? Latest(string book) => forecasts.GetValueOrDefault(book);

    /// <summary>Empty unless the universe learns from the prices within the day.</summary>
    public DayPoint[] Today(string book) => trails.GetValueOrDefault(book)?.ToArray() ?? [];

    public void Post(Forecast forecast, DateTime now)
    {
        // A bar closes after later prices have been shown, and a new live forecast then follows it.
        var isOvertaken = forecast.Kind == ForecastKinds.Bar && Latest(forecast.Book) is { Kind: ForecastKinds.Live, Risk.Count: > 0 } live && live.AsOf > forecast.AsOf;
        if (!isOvertaken)
        {
            forecasts[forecast.Book] = forecast;
        }

        ForecastAt = now;
        BarAt = forecast.Kind == ForecastKinds.Bar ? now : BarAt;
        Trace(forecast);
    }

    public void Trace(Forecast forecast)
    {
        if (forecast.Intraday is not null)
        {
            trails.GetOrAdd(forecast.Book, _ => new()).Add(forecast);
        }
    }

    public void Post(Breach breach)
    {
        if (breach is { Measure: Failures.Measure, Book: null })
        {
            Past.Add(breach);
            Failure = breach.State == BreachStates.Opened ? breach : null;
        }
    }

    public void Post(ModelFit fit)
    {
        if (fit.Challenger is null)
        {
            fits[fit.Symbol ?? ""] = fit;
        }
    }

    public void Post(Score score)
    {
        if (score.Main && basis.Covers(score.Horizon, score.Confidence.Level))
        {
            Past.Add(score.Book, new(score.Time, score.Outcome));
        }
    }
}
