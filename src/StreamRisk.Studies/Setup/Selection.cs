using StreamRisk.Configuration.Currencies;
using StreamRisk.MarketData;

namespace StreamRisk.Studies.Setup;

/// <param name="Reason">The cause and the fix, as sentences.</param>
internal sealed record Omission(StatedPosition Position, string Reason);

/// <param name="Symbol">The one that has its prices or, for an option, its underlying's.</param>
internal sealed record PricedPosition(StatedPosition Stated, string Symbol);

/// <summary>Parts the positions that the prices can value from those that they cannot, and finds the symbols that the former need.</summary>
internal sealed class Selection
{
    private const string UsualCurrency = "USD";

    private readonly SetupFiles files;
    private readonly RatePaths paths;

    /// <param name="currency">Null: dollars if any position is in them, and else the currency of most positions.</param>
    public Selection(SetupFiles files, string? currency)
    {
        this.files = files;
        Currency = currency ?? CommonCurrency();
        paths = new(files.Pairs, Currency);
        foreach (var position in files.Positions)
        {
            if (Objection(position) is { } reason)
            {
                Omitted.Add(new(position, reason));
            }
            else
            {
                Kept.Add(new(position, files.SymbolOf(position)!));
            }
        }

        Held = [.. Kept.Select(position => position.Symbol).Distinct()];
        Rates = [.. Kept.SelectMany(position => paths.From(CurrencyOf(position.Stated))!).Select(step => step.Symbol).Except(Held)];
    }

    public string Currency { get; }

    public List<PricedPosition> Kept { get; } = [];

    public List<Omission> Omitted { get; } = [];

    /// <summary>The omissions that are part of the book's risk: all but closed positions.</summary>
    public IReadOnlyList<Omission> Gaps => Omitted.FindAll(omission => omission.Position.Quantity != 0);

    /// <summary>The symbols that are held, or that options are held on.</summary>
    public IReadOnlyList<string> Held { get; }

    /// <summary>The further symbols that convert those to <see cref="Currency"/>.</summary>
    public IReadOnlyList<string> Rates { get; }

    public IReadOnlyList<string> Symbols => [.. Held, .. Rates];

    private string CommonCurrency()
    {
        var named = files.Positions.Select(position => position.Currency?.Code).OfType<string>().ToList();
        return named.Count == 0 || named.Contains(UsualCurrency) ? UsualCurrency : named.CountBy(code => code).MaxBy(code => code.Value).Key;
    }

    private string CurrencyOf(StatedPosition position) => PairName.Of(position.Symbol, IsoCurrencies.Codes)?.Second ?? position.Currency?.Code ?? Currency;

    private string? Objection(StatedPosition position) => position switch
    {
        { Quantity: 0 } => "It is closed.",
        { Currency: null, CurrencyName: { } name } => $"Its currency, {Prose.Clip(name)}, is not understood. Give a code such as USD or EUR.",
        { Option: null } => PriceObjection(position) ?? RateObjection(CurrencyOf(position)),
        _ => OptionObjection(position) ?? RateObjection(CurrencyOf(position)),
    };

    private string? PriceObjection(StatedPosition position) => position switch
    {
        { IsCalledOption: true } => "It is an option, and its name is no OCC symbol. Name it as in AAPL250620C00200000, or define it under instruments.",
        _ when files.SymbolOf(position) is null => files.Lookalike(position.Symbol) is { } other
            ? $"It has no prices. If it is {Prose.Clip(other)}, spell it the same in both files."
            : "It has no prices. Add them to the file of prices.",
        { IsFuture: true, Multiplier: null } => "It is a future, and its multiplier is not given. Add a column Multiplier to the positions.",
        { IsCalledBond: true, Multiplier: null } => "It is a bond, whose price may be for 100 of face. Add a column Multiplier to the positions: 0.01 if so, and else 1.",
        _ => null,
    };

    private string? OptionObjection(StatedPosition position)
    {
        var option = position.Option!;
        if (files.SymbolOf(position) is not { } underlying)
        {
            return $"Its underlying has no prices. Add those of {option.Root} to the file of prices.";
        }

        if (option.LastTradingDay < DateOnly.FromDateTime(files.Prices.Last))
        {
            return "It expired before the prices end. Export the positions again.";
        }

        return files.HasQuotesOn(option.Root)
            ? null
            : $"Its volatility is unknown. Add quotes of options to the prices, or give {Prose.Clip(underlying)} \"options: {{ volatility: 25%, rate: 4% }}\" under instruments, with your own figures.";
    }

    private string? RateObjection(string currency) => paths.From(currency) is null
        ? $"It is in {currency}, and nothing converts that to {Currency}. Add {currency}{Currency} to the file of prices."
        : null;
}
