using StreamRisk.Contracts;
using StreamRisk.Engine.Bars;
using StreamRisk.Engine.Books;
using StreamRisk.Engine.Breaches;
using StreamRisk.Engine.Messages;

namespace StreamRisk.Engine.Forecasts;

/// <summary>
/// Publishes the forecasts of a step, and opens the limits on risk that they pass. A step ends a little after its prices were shown, so it
/// clears no breach, and does not follow a forecast of later prices unless it opens one.
/// </summary>
internal sealed class StepForecaster(string universe, Assessor assessor, LiveForecaster live, LimitWatch limits, BookGuard guard)
{
    // A refresh that is less far ahead has shown as good as the same.
    private static readonly TimeSpan FarAhead = TimeSpan.FromMinutes(1);

    public void Forecast(IReadOnlyList<Book> books, OpenBar open, DateTime end, IEngineOutput output)
    {
        var picture = new Lazy<Picture>(() => assessor.AtStep(open, end));
        foreach (var book in books)
        {
            if (live.ShownThrough <= end || Opens(book, picture))
            {
                if (Make(book, picture.Value, output) is { } reading)
                {
                    limits.CheckPastRisk(reading, output);
                }

                live.Outdate(book);
            }
            else if (live.ShownThrough - end > FarAhead)
            {
                Make(book, picture.Value, new Unpublished(output));
            }
        }
    }

    private Reading? Make(Book book, Picture picture, IEngineOutput output)
    {
        var blank = picture.Assessment.Blank(book, ForecastKinds.Live, FactId.Of("step", universe, book.Name, picture.Assessment.Moment.Time));
        return guard.Publish(book, blank, () => Read(book, picture, blank.Id), output).Reading;
    }

    private bool Opens(Book book, Lazy<Picture> picture) => book.Limits.BoundsRisk && limits.Opens(book, picture.Value.Assessment.Glance(book));

    private (Assessed Assessed, Reading Reading) Read(Book book, Picture picture, string id)
    {
        var assessed = picture.Assessment.Of(book, ForecastKinds.Live, id);
        return (assessed, picture.Read(book, assessed.Forecast, limits));
    }

    private sealed class Unpublished(IEngineOutput output) : IEngineOutput
    {
        public void Forecast(Forecast forecast) => output.Overtaken(forecast);
    }
}
