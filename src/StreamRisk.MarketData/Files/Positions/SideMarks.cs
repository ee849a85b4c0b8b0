using System.Text.RegularExpressions;
using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Files.Positions;

/// <summary>Refuses a row whose quantity is positive while another of its cells says short, and a side that is not understood.</summary>
internal sealed partial class SideMarks(PositionSheet sheet)
{
    public const string Advice = "Write a short one with a minus sign.";
    public const string Unsigned = $"the position is marked as short, but its quantity is positive. {Advice}";

    private readonly Dictionary<PositionHeader, Role[]> roles = [];

    private enum Role { None, Side, ShortFlag, LongFlag, Action, Other }

    /// <summary>Null unless the cell is a yes or a no.</summary>
    public static bool? FlagOf(string cell) => cell.ToLowerInvariant() switch
    {
        "y" or "yes" or "true" or "t" or "1" or "1.0" or "x" or "ja" or "j" or "wahr" => true,
        "n" or "no" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" => false,
        _ => null,
    };

    /// <summary>Whether a cell of the row says in so many words that it is long.</summary>
    public bool SaysLong(ListedRow row) => RolesOf(row.Header).Index().Any(each => each.Item == Role.Side && SideOf(row[each.Index]) == HoldingSide.Long);

    public void Check(ListedRow row)
    {
        foreach (var (column, role) in RolesOf(row.Header).Index())
        {
            var isShort = SaysShort(row, column, role)
                ?? throw sheet.Refuse(row, column, $"is not understood as a side. Remove the column, and give the side by the quantity alone. {Advice}");
            if (isShort && row.Quantity > 0)
            {
                var term = role == Role.Other ? " If the column tells how long a lot was held, name it Term." : "";
                throw sheet.Request.Error($"{Unsigned} The mark is \"{Prose.Clip(row[column])}\" under {Prose.Clip(row.Header.Row[column])}.{term}", row.Line);
            }
        }
    }

    /// <summary>Null if the cell should say, and is not understood.</summary>
    private static bool? SaysShort(ListedRow row, int column, Role role)
    {
        var cell = row[column];
        return role switch
        {
            Role.Side => SideOf(cell) is { } side ? IsShort(side) : null,
            Role.ShortFlag or Role.LongFlag => FlagSaysShort(row, column, role),
            Role.Action => cell is ['s' or 'S', ..] || IsWordForShort(cell),
            Role.Other => IsWordForShort(cell),
            _ => false,
        };
    }

    private static bool? FlagSaysShort(ListedRow row, int column, Role role)
    {
        var cell = row[column];
        if (CellKinds.IsMissing(cell) || (row.Header.Quantities.All.Contains(column) && NumberText.Guess(cell) is not null))
        {
            return false;
        }

        if (FlagOf(cell) is { } flag)
        {
            return flag == (role == Role.ShortFlag);
        }

        return SideWords.Of(cell) is { } side ? IsShort(side) : null;
    }

    // FIX has 1 for a purchase, 2 for a sale, and 5 and 6 for a short sale. A column with gaps may have been written as decimals.
    private static HoldingSide? SideOf(string cell) => cell.ToLowerInvariant() switch
    {
        "2" or "2.0" => HoldingSide.Sold,
        "5" or "6" or "-1.0" => HoldingSide.Short,
        "1.0" => HoldingSide.Long,
        "flat" => HoldingSide.Unstated,
        _ => SideWords.Of(cell) ?? (CellKinds.IsMissing(cell) ? HoldingSide.Unstated : null),
    };

    private static bool IsShort(HoldingSide? side) => side is HoldingSide.Short or HoldingSide.Sold;

    // In a column of any name, a letter or a number may mean anything.
    private static bool IsWordForShort(string cell) => cell.Length > 2 && IsShort(SideWords.Of(cell));

    [GeneratedRegex("^(position|pos|trade|order|net|holding)?"
        + "(side|direction|dir|sign|long(or)?short|short(or)?long|buy(or)?sell|ls|bs|kaufverkauf|seite|richtung|vorzeichen|sens)"
        + "(position)?(indicator|ind|code|cd|flag|flg|type|name)?$")]
    private static partial Regex SideName();

    [GeneratedRegex("^(is)?(sold)?(?<side>short|long)(ed|sale|sell|position|pos)?(indicator|ind|code|flag|flg|yn)?$")]
    private static partial Regex FlagName();

    /// <summary>Where Long and Short speak of time.</summary>
    [GeneratedRegex("term|period|gain|tax|duration|maturity|horizon|ltst|stlt")]
    private static partial Regex TermName();

    private Role[] RolesOf(PositionHeader header)
    {
        if (!roles.TryGetValue(header, out var known))
        {
            known = [.. header.Row.Cells.Select((_, column) => RoleOf(header, column))];
            roles[header] = known;
        }

        return known;
    }

    private Role RoleOf(PositionHeader header, int column) => header.KeyOf(column) switch
    {
        _ when column == header.Symbol || column == header.Quantity => Role.None,
        var key when SideName().IsMatch(key) => Role.Side,
        var key when FlagName().Match(key) is { Success: true } flag => flag.Groups["side"].Value == "short" ? Role.ShortFlag : Role.LongFlag,
        var key when TermName().IsMatch(key) => Role.None,
        "action" or "transactiontype" => Role.Action,
        _ => HoldsInitialsOfSides(header, column) ? Role.Side : Role.Other,
    };

    private bool HoldsInitialsOfSides(PositionHeader header, int column)
    {
        var cells = sheet.RowsUnder(header).Select(row => row[column].ToUpperInvariant()).Where(cell => cell.Length > 0);
        return cells.Distinct().Take(3).Order(StringComparer.Ordinal).ToList() is ["L", "S"];
    }
}
