using System.Text;
using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Ticks;
using StreamRisk.MarketData.Cells;
using StreamRisk.MarketData.Files.Layouts;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.MarketData.Files.Rows;

namespace StreamRisk.MarketData.Files;

/// <param name="Symbol">An index into <see cref="PriceFile.Symbols"/>.</param>
internal readonly record struct FileTick(int Symbol, DateTime Time, double Price)
{
    /// <inheritdoc cref="Tick.Size"/>
    public double Size { get; init; }
}

/// <summary>
/// A table of prices or returns, as users bring it. Opening checks all of it, so that no fault shows halfway through a
/// run. Nothing of it stays in memory: each use reads it again.
/// </summary>
internal sealed class PriceFile
{
    private const string NoValues = "there are no values: every cell is empty or missing.";

    private readonly ReadingPlan reading;
    private readonly Survey survey;
    private readonly FileQuotes? quotes;
    private readonly List<string> warnings = [];

    /// <summary>From the reading's symbols to <see cref="Symbols"/>, which leaves out those without a value.</summary>
    private readonly int[] places;

    private PriceFile(ReadingPlan unsurveyed)
    {
        var stamps = new DailyStamps(unsurveyed.Request, unsurveyed.Symbols);
        var scan = new Scan(unsurveyed, unsurveyed.Layout.Time is null ? null : stamps);
        reading = unsurveyed;
        survey = new(scan.Observations());
        var hasOptions = scan.AnyOption || reading.Layout is { Chain: not null } or { OptionSeries.Count: > 0 };
        var filled = CheckSymbols(hasOptions);
        Symbols = filled.ConvertAll(symbol => reading.Symbols.Names[symbol]);
        places = [.. reading.Symbols.Names.Select((_, symbol) => filled.BinarySearch(symbol))];
        CheckValues();

        reading = reading with { DateOf = DatesOf(scan, stamps) };
        if (DatesOnly)
        {
            survey = new(new Scan(reading).Observations());
        }

        First = survey.First;
        Last = survey.Last;
        Count = survey.Count;
        if (Request.Last is { } returns && Count > 0)
        {
            First = StartOfLast(returns);
            reading = reading with { UsedFrom = First };
        }

        if (Request.Last is not null || OneValueAtATime || reading.Layout.Chain is not null)
        {
            Count = InTimeOrder().LongCount();
        }

        TakesZone = scan.AnyWithoutOffset && reading.Layout.Time is { SaysUtc: false };
        var isRestamped = DatesOnly && !scan.AllMidnight;
        quotes = hasOptions ? new(isRestamped ? reading : reading with { DateOf = null }, Request.Last is null || Count == 0 ? default : First) : null;
        if (Count == 0)
        {
            (First, Last) = QuoteCount > 0 ? (quotes!.First, quotes.Last) : throw Request.Error(NoValues);
        }

        Missing = isRestamped && reading.Layout.Symbol is null ? CountGaps() : Request.Last is null ? scan.Missing : CountMissing();
        Description = Describe(scan, isRestamped ? DescribeStamps(stamps) : null);
        warnings.AddRange(new[] { reading.Source.Warning, HasTimes ? Request.Schedule?.WarningFor(First, Last) : null }.OfType<string>());
    }

    public FileRequest Request => reading.Request;

    /// <summary>In the order asked for, or else in the file's.</summary>
    public IReadOnlyList<string> Symbols { get; }

    /// <summary>When false, the times are made up: the rows follow 1 January 1970.</summary>
    public bool HasTimes => reading.Layout.Time is not null;

    public bool DatesOnly => reading.DateOf is not null;

    /// <summary>Whether any of its times leaves its zone to the request.</summary>
    public bool TakesZone { get; }

    public DateTime First { get; }

    public DateTime Last { get; }

    /// <summary>The number of prices or returns.</summary>
    public long Count { get; }

    /// <summary>The number of <see cref="Ticks"/>. An index has one more than its returns.</summary>
    public long TickCount => Count + (Request.Returns is null ? 0 : Symbols.Count);

    /// <summary>The number of <see cref="Quotes"/>.</summary>
    public long QuoteCount => quotes?.Count ?? 0;

    /// <summary>Whether its quotes are known only by their dates.</summary>
    public bool QuotesAreDated => quotes?.DatesOnly == true;

    /// <summary>The number of empty cells among those read.</summary>
    public long Missing { get; }

    /// <summary>What was understood, in one line.</summary>
    public string Description { get; }

    public IEnumerable<string> Warnings => warnings.Select(warning => Request.Sentence(warning));

    private bool OneValueAtATime => DatesOnly || Request.Returns is not null;

    public static PriceFile Open(FileRequest request)
    {
        var source = RowSource.Of(request);
        var layout = OptionLayouts.Of(request, TableHead.Find(request, source));
        var asked = request.Columns.Where(name => layout.OptionRows is null || request.Options!.UnderlyingOf(name) is null);
        var symbols = new SymbolIndex(layout.Symbol is null ? [] : [.. asked], request.Known);
        var mark = Conventions.DecimalMarkOf(request, source, layout);
        var order = Conventions.DateOrderOf(request, source, layout.Head.FirstLine, layout.Time);
        var expiryOrder = order ?? Conventions.DateOrderOf(request, source, layout.Head.FirstLine, layout.Chain?.Expiry);

        // Which rows are the last is known only when all have been read.
        return new(new(request, source, layout, mark, order, symbols)
        {
            UsedFrom = request.Last is null ? DateTime.MinValue : DateTime.MaxValue,
            ExpiryOrder = expiryOrder,
        });
    }

    public void Announce(TextWriter log)
    {
        log.WriteLine(Description);
        foreach (var warning in Warnings)
        {
            log.WriteLine($"Warning: {warning}");
        }
    }

    /// <summary>In time order, and in flat memory. A file of returns gives a price index, with a tick before each symbol's first return.</summary>
    public IEnumerable<FileTick> Ticks() => Request.Returns is null
        ? InTimeOrder().Select(price => new FileTick(price.Symbol, price.Time, price.Value) { Size = price.Size })
        : PriceIndex.Of(Request, Symbols.Count, InTimeOrder());

    /// <summary>The ticks of these symbols alone, numbered by their place in the list, as the engine takes them.</summary>
    public IEnumerable<Tick> TicksOf(IReadOnlyList<string> symbols)
    {
        var index = SymbolMap.Index(symbols);
        var numbers = Symbols.Select(symbol => index.GetValueOrDefault(symbol, -1)).ToArray();
        return Ticks().Select((tick, offset) => new Tick(numbers[tick.Symbol], tick.Time, tick.Price, offset) { Size = tick.Size }).Where(tick => tick.Symbol >= 0);
    }

    /// <summary>Those of options, in time order and under their names in the file. An option is not among <see cref="Symbols"/>.</summary>
    public IEnumerable<OptionQuote> Quotes() => quotes?.InTimeOrder() ?? [];

    public Stream OpenBytes() => reading.Source.OpenBytes();

    public ReturnTable ReadTable() => ReturnTable.Of(Request, Symbols, InTimeOrder());

    private static string DescribeStamps(DailyStamps stamps) =>
        "daily stamps read as dates" + (stamps.Shifted.Any() ? $", a day from those written for {Prose.List(stamps.Shifted, 6)}" : "");

    /// <summary>Null if the times are instants.</summary>
    private StampDate? DatesOf(Scan scan, DailyStamps stamps)
    {
        if (survey.Count == 0)
        {
            return null;
        }

        if (HasTimes && scan.AllMidnight)
        {
            // Midnight UTC, said in so many words, is an instant wherever the market is open then.
            return scan.AllUtc && Request.Schedule?.TryLocate(survey.First, out _) == true ? null : (_, stamp) => DateOnly.FromDateTime(stamp.Clock);
        }

        if (stamps.AreDates && stamps.Undecided.Any())
        {
            warnings.Add($"the stamps of {Prose.List(stamps.Undecided, 6)} are taken for closes. If they are midnights that begin the next date, add --time-zone NAME.");
        }

        return stamps.AreDates ? stamps.Dates() : null;
    }

    private long CountMissing()
    {
        var scan = new Scan(reading);
        _ = scan.Observations().LongCount();
        return scan.Missing;
    }

    /// <summary>Where each market has rows of its own, an empty cell is missing only if its date has no value at all.</summary>
    private long CountGaps() => InTimeOrder().Select(value => value.Time).Distinct().LongCount() * Symbols.Count - Count;

    private IEnumerable<FileValue> InTimeOrder()
    {
        // A file that is still being written is read as far as it was checked.
        var rows = new Scan(reading).Observations();
        rows = survey.Count <= int.MaxValue ? rows.Take((int)survey.Count) : rows;
        var latest = new FileValue[Symbols.Count];
        var (first, unique) = (First, OneValueAtATime);
        var isChain = reading.Layout.Chain is not null;
        foreach (var observation in survey.Ascending ? rows : TimeSort.Sort(rows, survey.Descending))
        {
            var symbol = observation.Symbol < places.Length ? places[observation.Symbol] : -1;
            if (symbol < 0)
            {
                throw Request.Error("the file changed while it was read.");
            }

            if (observation.Time >= first && !((unique || isChain) && Repeats(ref latest[symbol], observation)))
            {
                yield return observation with { Symbol = symbol };
            }
        }
    }

    private bool Repeats(ref FileValue latest, FileValue next)
    {
        var repeats = latest.Time == next.Time && (OneValueAtATime || latest.Value == next.Value);
        if (repeats && latest.Value != next.Value)
        {
            var advice = RepeatAdvice();
            throw Request.Error(
                $"{Name(next.Symbol)} has another value for the same {(DatesOnly ? "date" : "time")} on line {latest.Line}. Remove one.{advice}",
                next.Line);
        }

        latest = next;
        return repeats;
    }

    private string RepeatAdvice()
    {
        if (Request.Options is null && ChainColumns.Find(Request with { Options = new([]) }, reading.Layout.Head) is not null)
        {
            return " If it is a chain of options, backtest it with --config, or read its underlying alone with --price-column NAME.";
        }

        return reading.Layout is { Symbol: null, Chain: null } ? " If a column holds the symbols, name it with --symbol-column NAME." : "";
    }

    private DateTime StartOfLast(int returns)
    {
        var (kept, rows, latest) = (new Queue<DateTime>(), returns + (Request.Returns is null ? 1L : 0), default(DateTime));
        foreach (var observation in InTimeOrder().Where(observation => observation.Time != latest))
        {
            kept.Enqueue(latest = observation.Time);
            if (kept.Count > rows)
            {
                kept.Dequeue();
            }
        }

        if (kept.Count < rows)
        {
            warnings.Add($"there are only {Prose.Count(returns - (rows - kept.Count), "return")}, fewer than --last {returns} asks for.");
        }

        return kept.Peek();
    }

    /// <summary>Gives the symbols that have values.</summary>
    private List<int> CheckSymbols(bool hasOptions)
    {
        var names = reading.Symbols.Names;
        var empty = names.Where((_, symbol) => !survey.Has(symbol)).ToList();
        if (empty.Count > 0 && Request.Columns.Count > 0)
        {
            var there = reading.Layout.Symbol is null ? reading.Layout.Head.Names : Prose.List(reading.Symbols.Seen);
            throw Request.Error($"there are no values of {Prose.List(empty)}. There are: {there}.");
        }

        if (survey.Count == 0 && !hasOptions)
        {
            throw Request.Error(NoValues);
        }

        if (empty.Count > 0)
        {
            warnings.Add($"left out, for want of any value: {Prose.List(empty)}.");
        }

        if (names.FirstOrDefault(name => name.Contains('\uFFFD')
            || (reading.Source.EncodingIsGuessed && name.Count(letter => letter > 127) * 2 > name.Length)) is { } garbled)
        {
            throw Request.Error(
                $"the name {Prose.Clip(garbled)} is not in UTF-8. Name the file's encoding, as with --encoding windows-1251, gbk or shift_jis.");
        }

        if (reading.Source.EncodingIsGuessed && names.FirstOrDefault(name => !Ascii.IsValid(name)) is { } doubtful)
        {
            warnings.Add($"the encoding is a guess. If the name {Prose.Clip(doubtful)} is wrong, add --encoding NAME.");
        }

        return [.. Enumerable.Range(0, names.Count).Where(survey.Has)];
    }

    private void CheckValues()
    {
        if (Request is { Returns: null, Last: null } && survey.CodesAmongPrices().Where(price => Request.Uses(reading.Symbols.Names[price.Symbol])).ToList() is [var code, ..])
        {
            var cause = FormattableString.Invariant($"{code.Value} is far above every other price of {Name(code.Symbol)}, and looks like a code.");
            throw Request.Error($"{cause} {Request.Missing.AdviceOn(code.Value)}", code.Line);
        }

        if (Request.Returns is null && survey.UnlikePrices() is >= 0 and var wild)
        {
            warnings.Add($"the prices of {Name(wild)} often leap by half or more. The column may mix several symbols, or hold no prices.");
        }

        if (Request.Returns is not null && survey.PricesAmongReturns() is >= 0 and var prices)
        {
            throw Request.Error($"the values of {Name(prices)} are all above zero, so they look like prices, not returns. Leave out --returns.");
        }

        if (Request.Returns is ReturnKind.Log or ReturnKind.Simple && survey.PercentAmongFractions() is >= 0 and var large)
        {
            warnings.Add($"the returns of {Name(large)} are above 20% on average. If they are in percent, use {Request.Returns.Value.InPercent()}.");
        }
    }

    private string Name(int symbol) => Prose.Clip(reading.Symbols.Names[symbol]);

    private string Describe(Scan scan, string? stamps)
    {
        var noun = Request.Returns switch
        {
            null => "price",
            ReturnKind.Simple => "simple return",
            ReturnKind.Log => "log return",
            ReturnKind.Percent => "percent log return",
            _ => "percent simple return",
        };
        string?[] facts =
        [
            Count == 0 ? null : $"{Prose.Count(Count, noun)} of {Prose.List(Symbols, 6)} {reading.Layout.Describe(quotes is null ? [] : reading.Layout.OptionColumns)}",
            quotes is null ? null : $"{Prose.Count(QuoteCount, "quote")} of options{(reading.Layout.Chain is null ? "" : ", from a chain")}",
            !HasTimes ? "no times, oldest first"
                : DatesOnly || (Count == 0 && QuotesAreDated) ? FormattableString.Invariant($"{First:yyyy-MM-dd} to {Last:yyyy-MM-dd}")
                : FormattableString.Invariant($"{First:yyyy-MM-dd HH:mm:ss} to {Last:yyyy-MM-dd HH:mm:ss} UTC"),
            stamps,
            scan.AnyWithoutOffset && !DatesOnly ? $"times read as {(reading.Layout.Time!.SaysUtc ? null : Request.Zone?.Id) ?? "UTC"}" : null,
            reading.Order switch { DateOrder.Dmy => "day before month", DateOrder.Mdy => "month before day", _ => null },
            survey.Ascending ? null : survey.Descending ? "newest first" : "put in time order",
            Missing > 0 ? Prose.Count(Missing, "missing value") : null,
            scan.Notes > 0 ? $"{Prose.Count(scan.Notes, "row")} of text passed over" : null,
            reading.Source.Description + (reading.Mark == DecimalMark.Comma ? ", decimal comma" : ""),
        ];
        return $"{Request.Path}: {string.Join("; ", facts.OfType<string>())}.";
    }
}
