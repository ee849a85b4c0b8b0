using StreamRisk.MarketData.Cells;

namespace StreamRisk.MarketData.Feeds.Positions;

/// <summary>Gives a row's quantity the sign of its side.</summary>
internal static class PositionSide
{
    /// <exception cref="FieldException">The quantity is missing, or the side leaves its sign in doubt.</exception>
    public static double SignedQuantity(JsonFields row, PositionFields fields)
    {
        var quantity = row.Number(fields.Quantity) ?? throw new FieldException(fields.Quantity, "it is missing. Send 0 to close a position.");
        if (quantity == 0 || fields.Sides.FirstOrDefault(row.Has) is not { } field)
        {
            return quantity;
        }

        const string Ignore = "To go by the quantity's sign alone, set side: none under positions.fields.";
        var side = row.Word(field) ?? "";

        // Protobuf's enums repeat their own name, as in SIDE_SHORT.
        return (SideWords.Of(side[(side.LastIndexOf('_') + 1)..]), quantity > 0) switch
        {
            (HoldingSide.Unstated, _) => quantity,
            (HoldingSide.Short, _) => -Math.Abs(quantity),
            (HoldingSide.Long or HoldingSide.Bought, true) => quantity,
            (HoldingSide.Sold, _) when fields.SideIsStated || quantity < 0 => -Math.Abs(quantity),
            (HoldingSide.Bought, false) when !fields.SideIsStated => quantity,
            (HoldingSide.Sold, _) => throw new FieldException(
                field, $"{side} may be the side of the position or of its last trade. If it means short, set side: {field} under positions.fields. {Ignore}"),
            (HoldingSide.Long or HoldingSide.Bought, false) => throw new FieldException(field, $"it says {side}, but the quantity is below zero. {Ignore}"),
            _ => throw new FieldException(field, $"long or short is expected. {Ignore}"),
        };
    }
}
