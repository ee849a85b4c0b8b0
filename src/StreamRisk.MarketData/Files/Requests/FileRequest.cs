using System.Text.RegularExpressions;
using NodaTime;
using StreamRisk.Engine.Calendars;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Requests;

/// <summary>What several rows of one symbol in a table of positions are.</summary>
internal enum RowMeaning { Lots, Snapshots }

/// <summary>A file and how to read it. What is null is found out from the file.</summary>
internal sealed partial record FileRequest(string Path)
{
    /// <summary>The symbols or columns to read, in this order. Empty: all.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Keeps only this many returns, the latest.</summary>
    public int? Last { get; init; }

    /// <summary>Null: the file holds prices.</summary>
    public ReturnKind? Returns { get; init; }

    public MissingCodes Missing { get; init; } = MissingCodes.None;

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimal { get; init; }

    /// <summary>The zone of times that name none. Null: UTC.</summary>
    public DateTimeZone? Zone { get; init; }

    public string? Encoding { get; init; }

    /// <summary>One character, or <c>tab</c> or <c>space</c>.</summary>
    public string? Separator { get; init; }

    public string? Sheet { get; init; }

    public string? TimeColumn { get; init; }

    public string? SymbolColumn { get; init; }

    public string? PriceColumn { get; init; }

    public string? QuantityColumn { get; init; }

    public RowMeaning? Rows { get; init; }

    /// <summary>The symbols of a table of positions that are left out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>The name of the one series of a file that does not name it.</summary>
    public string? Symbol { get; init; }

    /// <summary>The symbols that the caller knows. A file's symbol that differs from one only in letter case takes its spelling.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    /// <summary>Null: no row is read as the quote of an option.</summary>
    public OptionNaming? Options { get; init; }

    /// <summary>Those of <see cref="Known"/> that move absolutely.</summary>
    public IReadOnlyList<string> Absolute { get; init; } = [];

    /// <summary>Places rows that have only a date, or no time at all, in this schedule's bars.</summary>
    public IBarSchedule? Schedule { get; init; }

    /// <summary>Those of the symbols that have their own.</summary>
    public IReadOnlyDictionary<string, IBarSchedule> Calendars { get; init; } = new Dictionary<string, IBarSchedule>();

    /// <summary>The configuration key that holds these options, so that messages name keys. Null: they come from the command line.</summary>
    public string? ConfiguredUnder { get; init; }

    /// <summary>What the names of its options begin with on the command line, where they stand beside those of another file.</summary>
    public string? OptionPrefix { get; init; }

    /// <summary>Whether a symbol's prices may be zero or negative: it moves absolutely, or the caller has no use for it.</summary>
    public bool AllowsAnySign(string symbol) => Absolute.Contains(symbol) || !Uses(symbol);

    public bool Uses(string symbol) => Known.Count == 0 || Known.Contains(symbol);

    public InputException Error(string cause, long? line = null, string? column = null) => new(Sentence(cause, line, column));

    public string Sentence(string cause, long? line = null, string? column = null)
    {
        if (OptionPrefix is not null)
        {
            return $"{Place(line, column)}: {OptionName().Replace(cause, $"--{OptionPrefix}$1")}";
        }

        var advice = ConfiguredUnder is null
            ? cause
            : OptionName().Replace(cause, option => $"{ConfiguredUnder}.{option.Groups[1]}{(option.Groups[2].Success ? ":" : "")}");
        var form = advice == cause ? "" : $" Such a key stands beside the path: \"{ConfiguredUnder}: {{ path: FILE, KEY: VALUE }}\".";
        return $"{Place(line, column)}: {advice}{form}";
    }

    public string Place(long? line, string? column = null) =>
        $"{Path}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {Prose.Clip(column)}")}";

    [GeneratedRegex("(?<= )--([a-z-]+)(?=( ))?")]
    private static partial Regex OptionName();
}
