namespace StreamRisk.MarketData.Cells;

/// <summary>What the user says stands for a missing value, beside the usual words. A number matches however it is spelled.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> words)
{
    private readonly double[] numbers = [.. words.Select(word => NumberText.Guess(word)).OfType<double>()];

    public static MissingCodes None { get; } = new([]);

    public IReadOnlyList<string> Words => words;

    /// <summary>Whether it is written with nines alone, as 99.99 and −999 are.</summary>
    public static bool IsNines(double value)
    {
        var size = Math.Abs(value);
        var gap = Math.Pow(10, Math.Ceiling(Math.Log10(size))) - size;
        return size is >= 99 and < 1e12 && Math.Log10(gap) is var power && power < 0.001 && Math.Abs(power - Math.Round(power)) < 0.001;
    }

    public bool Has(double number) => numbers.Length > 0 && numbers.Contains(number);

    public bool Has(ReadOnlySpan<char> cell)
    {
        for (var at = 0; at < words.Count; at++)
        {
            if (cell.Equals(words[at], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The sentence that tells how to declare one more.</summary>
    public string AdviceOn(string code) => $"If it stands for a missing value, add --missing {string.Join(',', words.Append(code))}.";

    /// <inheritdoc cref="AdviceOn(string)"/>
    public string AdviceOn(double code) => AdviceOn(FormattableString.Invariant($"{code}"));
}
