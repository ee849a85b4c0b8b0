using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using StreamRisk.MarketData.Calendars;
using StreamRisk.MarketData.Cells;
using StreamRisk.Models.Specification;

namespace StreamRisk.Configuration.Yaml;

/// <summary>Reads a setting as a number, a duration, a date or one of a few words.</summary>
internal static partial class Values
{
    /// <summary>Also <c>1_000_000</c> and <c>1e6</c>.</summary>
    public static double Number(this Setting setting) => Parse(setting.Word()) is { } number
        ? number
        : throw setting.Error($"{setting.Shown} is not a number. Write one as 25000, 25_000 or 0.5.");

    public static double Positive(this Setting setting) =>
        setting.Number() is > 0 and var number ? number : throw setting.Error($"{setting.Shown} must be above zero.");

    /// <summary>A number, or a percentage such as <c>97.5%</c>.</summary>
    public static double Fraction(this Setting setting) =>
        setting.Word() is [.. var digits, '%'] && Parse(digits) is { } percent && Math.Abs(percent) < 1e9
            ? (double)((decimal)percent / 100)
            : setting.Number();

    public static int Whole(this Setting setting, int least, int most) =>
        setting.Number() is var number && double.IsInteger(number) && number >= least && number <= most
        ? (int)number
        : throw setting.Error($"{setting.Shown} must be a whole number from {least} to {most}.");

    public static bool Flag(this Setting setting) => setting.Word().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw setting.Error($"{setting.Shown} must be true or false."),
    };

    public static string OneOf(this Setting setting, IEnumerable<string> words) =>
        Spelling.Match(setting.Word(), words) ?? throw setting.Error($"{setting.Shown} is not known. {Spelling.Suggest(setting.Word(), words)}");

    public static T OneOf<T>(this Setting setting) where T : struct, Enum => Names.Parse<T>(setting.OneOf(Names.All<T>()))!.Value;

    public static TimeSpan Duration(this Setting setting, TimeSpan least, TimeSpan most, string range)
    {
        var text = setting.Word();
        var parts = DurationText().Match(text);
        var units = parts.Groups[2].Captures.Select(unit => SecondsIn(unit.Value)).ToList();
        if (text != "0" && (!parts.Success || units.Exists(double.IsNaN)))
        {
            throw setting.Error($"{setting.Shown} is not a duration. Write one as 250ms, 30s, 5m, 1h or 1d.");
        }

        var seconds = parts.Groups[1].Captures.Zip(units, (count, unit) => double.Parse(count.Value, CultureInfo.InvariantCulture) * unit).Sum();
        return seconds >= least.TotalSeconds && seconds <= most.TotalSeconds
            ? TimeSpan.FromMilliseconds(Math.Round(seconds * 1000))
            : throw setting.Error($"{setting.Shown} must be from {range}.");
    }

    public static DateOnly Date(this Setting setting) => setting.Date(setting.Word());

    /// <summary>For a date that stands as a key.</summary>
    public static DateOnly Date(this Setting setting, string text) =>
        text.Length >= 8 && text[..4].All(char.IsAsciiDigit) && TimeText.TryRead(text, DateOrder.Ymd, out var stamp)
            && stamp.Clock == stamp.Clock.Date
            ? DateOnly.FromDateTime(stamp.Clock)
            : throw setting.Error("this is not a date. Write one as 2024-06-10.");

    public static DateTimeZone Zone(this Setting setting) => Zones.Find(setting.Word())
        ?? throw setting.Error(
            $"{setting.Shown} is not an IANA time zone. {Spelling.Suggest(setting.Word(), Zones.Names.Prepend("America/New_York").Prepend("UTC"))}");

    /// <summary>A file that exists. A relative path starts at the configuration's folder.</summary>
    public static string File(this Setting setting)
    {
        var written = setting.Word();
        var path = written is ['~', '/', .. var rest]
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest)
            : Path.Combine(Path.GetDirectoryName(setting.Origin.Path) ?? "", written);
        return System.IO.File.Exists(path)
            ? path
            : throw setting.Error($"there is no file {setting.Shown}. A relative path starts at the folder of the configuration.");
    }

    public static double? Parse(string text) =>
        double.TryParse(text.Replace("_", "").Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A capital M is refused, because to many it means a month.</summary>
    private static double SecondsIn(string unit) => unit == "M" ? double.NaN : unit.ToLowerInvariant() switch
    {
        "ms" => 0.001,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => double.NaN,
    };

    [GeneratedRegex(@"^(?:([0-9]{1,9}(?:\.[0-9]{1,9})?) ?([A-Za-z]+) ?){1,4}$")]
    private static partial Regex DurationText();
}
