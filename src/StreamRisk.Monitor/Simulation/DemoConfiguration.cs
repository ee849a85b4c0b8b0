using System.Globalization;
using System.Text.RegularExpressions;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Monitor.Simulation;

/// <summary>The demo's configuration, with strikes and dates that suit the day on which it starts.</summary>
internal static partial class DemoConfiguration
{
    private const string Stocks = "STOCKS";
    private const int StrikeStep = 5;
    private const int ReplayedDays = 10;

    public static string Of(DemoDay day)
    {
        var column = DemoDay.Symbols.ToList().IndexOf(Stocks);
        var closes = day.Past.Select(row => (Date: DateOnly.FromDateTime(row.Time), Price: row.Prices[column])).ToList();
        var (today, spot) = closes[^1];
        var worst = closes.Zip(closes.Skip(ReplayedDays)).MinBy(ends => ends.Second.Price / ends.First.Price);

        string Option(OptionRight right, double moneyness, int months) =>
            new OccSymbol(Stocks, ThirdFriday(today.AddMonths(months)), right, StrikeStep * Math.Round(moneyness * spot / StrikeStep)).ToString();

        var values = new Dictionary<string, string>
        {
            ["near-put"] = Option(OptionRight.Put, 0.95, months: 2),
            ["near-call"] = Option(OptionRight.Call, 1.03, months: 2),
            ["far-put"] = Option(OptionRight.Put, 0.88, months: 4),
            ["in-2-years"] = Iso(today.AddMonths(23)),
            ["in-5-years"] = Iso(today.AddMonths(58)),
            ["in-10-years"] = Iso(today.AddMonths(117)),
            ["fall-began"] = Iso(worst.First.Date),
            ["fall-ended"] = Iso(worst.Second.Date),
        };
        using var template = new StreamReader(typeof(DemoConfiguration).Assembly.GetManifestResourceStream("demo.yaml")!);
        return Placeholder().Replace(template.ReadToEnd(), match => values[match.Groups[1].Value]);
    }

    private static DateOnly ThirdFriday(DateOnly month) =>
        Enumerable.Range(15, 7).Select(day => new DateOnly(month.Year, month.Month, day)).First(date => date.DayOfWeek == DayOfWeek.Friday);

    private static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    [GeneratedRegex("<([a-z0-9-]+)>")]
    private static partial Regex Placeholder();
}
