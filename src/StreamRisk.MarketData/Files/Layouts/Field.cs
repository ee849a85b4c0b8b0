using System.Text.RegularExpressions;

namespace StreamRisk.MarketData.Files.Layouts;

/// <summary>What a column's name says that it holds. Of the prices, the first that a file has is read.</summary>
internal enum Field { Unknown, AdjustedClose, Close, Price, Bid, Ask, LogReturn, Return, OtherPrice, Time, Symbol, Unused }

internal static partial class Fields
{
    /// <summary>Within a field, earlier names are preferred. A name that ends in ? could as well be a ticker.</summary>
    private static readonly Dictionary<string, (Field Field, int Rank, bool Doubtful)> ByName = new (Field Field, string Names)[]
    {
        (Field.AdjustedClose,
            "adjclose adjustedclose closeadj closeadjusted adjustedclosingprice adjcloseprice adjprice adjustedprice adjusted 調整後終値"),
        (Field.Close, "close closelast closeprice closingprice closing pxlast priceclose schluss schlusskurs clôture cloture cierre chiusura fechamento zamkniecie "
            + "закрытие 收盘 收盘价 收盤價 終値 종가 c?"),
        (Field.Price, "price last lastprice tradeprice settle settlement settlementprice pxsettle midprice pxmid trdprc1 kurs preis letzter zuletzt dernier cours prix último ultimo "
            + "precio prezzo preço цена 价格 価格 prc? mid? px? nav? value? rate? p?"),
        (Field.Bid, "bid? bidprice bestbid bidpx bidpx00 bidclose pxbid geld"),
        (Field.Ask, "ask? askprice bestask askpx askpx00 askclose pxask offer brief"),
        (Field.LogReturn, "logreturn logreturns logret logrendite"),
        (Field.Return, "return returns simplereturn dailyreturn returnpct pctreturn pctchange rendite ret?"),
        (Field.OtherPrice, "open? high? low? openprice highprice lowprice pxopen pxhigh pxlow adjopen adjhigh adjlow vwap eröffnung hoch tief 开盘 最高 最低 始値 高値 安値"),
        (Field.Time, "closetime datetime timestamp date time tradedate tradetime observationdate dates pricedate opentime gmttime localtime epoch unixtime unix "
            + "tsevent tsrecv reportdate asof asofdate datum zeit uhrzeit fecha hora data heure дата 日期 时间 日付 날짜 ts? dt? t? day? period? index?"),
        (Field.Symbol, "symbol ticker sym tickersymbol instrument ric isin permno pair productid security asset stock code tscode secid wkn 代码 銘柄 name"),
        (Field.Unused, "volume vol? size? qty quantity shares turnover openint openinterest pxvolume adjvolume bidsize asksize dividends stocksplits capitalgains "
            + "change year month weekday remarks remark notes comment comments unnamed0 volumen umsatz 成交量 出来高"),
    }.SelectMany(entry => entry.Names.Split(' ')
        .Select((name, rank) => KeyValuePair.Create(name.TrimEnd('?'), (entry.Field, rank, name.EndsWith('?'))))).ToDictionary();

    /// <summary>Ignores letter case, punctuation and a unit in brackets.</summary>
    public static (Field Field, int Rank, bool Doubtful) Of(string name) => ByName.GetValueOrDefault(KeyOf(name));

    /// <summary>A name in small letters, without punctuation or a unit in brackets.</summary>
    public static string KeyOf(string name) => Key(Bracketed().Replace(name, ""));

    /// <summary>The column with the first of these names that a header has. Null if it has none.</summary>
    /// <param name="keys">Of the header's names.</param>
    public static int? Find(string[] keys, IEnumerable<string> names) => names.Select(name => (int?)Array.IndexOf(keys, name)).FirstOrDefault(column => column >= 0);

    /// <summary>Such as <c>Date.1</c>, which is what pandas calls a second <c>Date</c>.</summary>
    public static bool MentionsTime(string name) =>
        Of(name) is { Field: Field.Time, Doubtful: false } || KeyOf(name).Contains("date", StringComparison.Ordinal) || KeyOf(name).Contains("time", StringComparison.Ordinal);

    public static bool SameName(string left, string right) => Key(left) is { Length: > 0 } key && key == Key(right);

    /// <summary>Splits a name such as <c>AAPL.Close</c>, <c>Adj Close_AAPL</c> or <c>('Close', 'AAPL')</c> into its symbol and its field.</summary>
    public static (string Symbol, Field Field)? Split(string name)
    {
        var cuts = Enumerable.Range(0, name.Length <= 80 ? name.Length : 0).Where(at => name[at] is '.' or '_' or ' ' or ':').ToList();
        var readings = cuts.Select(at => (Symbol: name[..at], Part: name[(at + 1)..]))
            .Concat(cuts.AsEnumerable().Reverse().Select(at => (Symbol: name[(at + 1)..], Part: name[..at])));
        if (PythonPair().Match(name) is { Success: true, Groups: var parts })
        {
            readings = [(parts[2].Value, parts[1].Value), (parts[1].Value, parts[2].Value)];
        }

        foreach (var (symbol, part) in readings)
        {
            var (field, _, doubtful) = Of(part);
            if (Key(symbol).Length > 0 && field is not (Field.Unknown or Field.Time or Field.Symbol)
                && !(doubtful && field is Field.Close or Field.Price))
            {
                return (symbol.Trim(), field);
            }
        }

        return null;
    }

    private static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"(?<=\w\s?)[(\[（][^)\]）]{0,20}[)\]）]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^\('([^']*)', '([^']*)'\)$")]
    private static partial Regex PythonPair();
}
