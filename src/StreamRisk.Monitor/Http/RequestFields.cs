using StreamRisk.MarketData.Feeds;

namespace StreamRisk.Monitor.Http;

/// <summary>What the bodies of all questions share.</summary>
internal static class RequestFields
{
    /// <summary>Of a simple return, up or down.</summary>
    public const double LargestShock = 100;

    public static string Book(this JsonFields body) => body.Text("book") ?? throw new FieldException("book", "it is missing.");

    /// <summary>A misspelt field would otherwise give the answer to another question.</summary>
    public static void RefuseAllBut(this JsonFields body, params string[] known)
    {
        if (body.Names.Except(known).FirstOrDefault() is { } other)
        {
            throw new FieldException(other, $"there is no such field. There are: {string.Join(", ", known)}.");
        }
    }

    /// <summary>The simple return of every option's volatility.</summary>
    public static double VolatilityShock(string field, double shock) => shock is > -1 and <= 10
        ? shock
        : throw new FieldException(field, "a simple return above -1 and up to 10 is expected: 0.5 takes a volatility of 20% to 30%.");
}
