using System.Globalization;

namespace StreamRisk.Engine.Calendars;

/// <summary>A whole number of seconds, from one second to one day.</summary>
internal readonly record struct BarLength
{
    private BarLength(TimeSpan span) => Span = span;

    public static BarLength Day { get; } = new(TimeSpan.FromDays(1));

    public TimeSpan Span { get; }

    public bool IsDaily => this == Day;

    public static bool IsValid(TimeSpan span) => span >= TimeSpan.FromSeconds(1) && span <= Day.Span && span.Ticks % TimeSpan.TicksPerSecond == 0;

    public static BarLength Of(TimeSpan span) =>
        IsValid(span) ? new(span) : throw new ArgumentOutOfRangeException(nameof(span), span, "A bar lasts whole seconds, from 1s to 1d.");

    public override string ToString()
    {
        var seconds = (int)Span.TotalSeconds;
        var (size, unit) = IsDaily ? (86_400, 'd') : seconds % 3600 == 0 ? (3600, 'h') : seconds % 60 == 0 ? (60, 'm') : (1, 's');
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / size}{unit}");
    }
}
