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
    public void Forecast(IReadOnlyList<Book> books, OpenBar open, DateTime end, IEngineOutput output)
    {
        var isNews = live.ShownThrough <= end;
        var picture = new Lazy<Picture>(() => assessor.AtStep(open, end));
        foreach (var book in books.Where(book => isNews || Opens(book, picture)))
        {
            var assessment = picture.Value.Assessment;
            var blank = assessment.Blank(book, ForecastKinds.Live, FactId.Of("step", universe, book.Name, end));
            if (guard.Publish(book, blank, () => Read(book, picture.Value, blank.Id), output).Reading is { } reading)
            {
                limits.CheckPastRisk(reading, output);
            }

            live.Outdate(book);
        }
    }

    private bool Opens(Book book, Lazy<Picture> picture) => book.Limits.BoundsRisk && picture.Value.Assessment.Headline(book) is { } risk && limits.Opens(book, risk);

    private (Assessed Assessed, Reading Reading) Read(Book book, Picture picture, string id)
    {
        var assessed = picture.Assessment.Of(book, ForecastKinds.Live, id);
        return (assessed, picture.Read(book, assessed.Forecast, limits));
    }
}
