using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>Lays out a table that may hold the quotes of options beside its prices.</summary>
internal static class OptionLayouts
{
    public static Layout Of(FileRequest request, TableHead head)
    {
        if (request is not { Options: { } options, Returns: null })
        {
            return Layout.Of(request, head);
        }

        if (ChainColumns.Find(request, head) is { } chain)
        {
            return OfChain(request, head, chain);
        }

        var layout = Layout.Of(request, head);
        return layout.Time is null ? layout : layout.Symbol is { } symbols ? OfLong(layout, symbols, options) : OfWide(layout, options);
    }

    private static Layout OfWide(Layout layout, OptionNaming options)
    {
        var quoted = layout.Series.Where(series => options.UnderlyingOf(series.Symbol) is not null).ToList();
        return quoted.Count == 0 ? layout : layout with { Series = [.. layout.Series.Except(quoted)], OptionSeries = quoted };
    }

    private static Layout OfLong(Layout layout, Column symbols, OptionNaming options)
    {
        var series = layout.Series[0];
        var named = QuoteColumns.Among(layout.Head.Columns);
        var quotes = series.Ask is null ? named with { Price = series.Value } : named with { Bid = series.Value, Ask = series.Ask };
        var beginsWithOptions = symbols.Sample.Distinct().Any(name => options.UnderlyingOf(name) is not null);
        return layout with
        {
            Series = [series with { Otherwise = beginsWithOptions && series.Ask is not null ? named.Price : null }],
            OptionRows = quotes,
        };
    }

    private static Layout OfChain(FileRequest request, TableHead head, ChainColumns chain)
    {
        var rest = head.Columns.Except(chain.Columns).ToList();
        var time = TimeColumns.Find(request, head with { Columns = rest })
            ?? throw request.Error($"it is a chain of options, but no column dates its quotes. Add one, or name it with --time-column NAME. The columns are: {head.Names}.");
        var quotes = QuoteColumns.Among(rest);
        if (quotes is { Price: null } and ({ Bid: null } or { Ask: null }))
        {
            throw request.Error($"it is a chain of options, but has neither a bid and an ask nor a price. Call those columns bid and ask. The columns are: {head.Names}.");
        }

        var underlying = chain.Root is not null ? "" : request.Symbol ?? request.Options!.SoleUnderlying
            ?? throw request.Error("it is a chain of options, but does not say on what. Name the underlying with --symbol NAME, or add a column root.");
        return new(head, time, chain.Root, chain.Spot is { } spot ? [new(underlying, spot)] : []) { OptionRows = quotes, Chain = chain, Underlying = underlying };
    }
}
