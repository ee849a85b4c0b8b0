using StreamRisk.Contracts;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Forecasts;

/// <summary>Keeps the failure of one book's figures from the other books, and has a <c>model</c> breach open for as long as it lasts.</summary>
internal sealed class BookGuard(OpenBreaches breaches, LimitWatch limits)
{
    /// <summary>Publishes a book's forecast or, if it cannot be made or written, one without figures. The reading is then null.</summary>
    /// <param name="blank">Names the forecast.</param>
    public GuardedForecast Publish(Book book, Forecast blank, Func<(Assessed Assessed, Reading Reading)> make, IEngineOutput output)
    {
        try
        {
            var (assessed, reading) = make();
            output.Forecast(reading.Forecast);
            return new(assessed, reading, assessed.Failure);
        }
        catch (Exception error) when (Failures.IsLocal(error))
        {
            output.Forecast(Failures.Unknown(blank with { Limits = limits.UnknownUse(book) }, blank.Id, error.Message));
            return new(null, null, $"Its figures could not be worked out: {error.Message}");
        }
    }

    /// <param name="failure">Null if the forecast is sound.</param>
    public void Check(Forecast forecast, string? failure, IEngineOutput output)
    {
        var key = new BreachKey(BreachKinds.Model, Failures.Measure, forecast.Book);
        if ((failure is not null) != breaches.IsOpen(key))
        {
            breaches.Toggle(key, forecast.AsOf, new(failure ?? "Its figures can be worked out again.", ForecastId: forecast.Id), output);
        }
    }
}

internal readonly record struct GuardedForecast(Assessed? Assessed, Reading? Reading, string? Failure);
