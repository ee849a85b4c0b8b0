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
        return (side[(side.LastIndexOf('_') + 1)..].ToLowerInvariant(), quantity > 0) switch
        {
            ("" or "both" or "net" or "unspecified", _) => quantity,
            ("short" or "s" or "-" or "-1", _) => -Math.Abs(quantity),
            ("long" or "l" or "buy" or "bought" or "b" or "+" or "1", true) => quantity,
            ("sell" or "sold", _) when fields.SideIsStated || quantity < 0 => -Math.Abs(quantity),
            ("buy" or "bought" or "b", false) when !fields.SideIsStated => quantity,
            ("sell" or "sold", _) => throw new FieldException(
                field, $"{side} may be the side of the position or of its last trade. If it means short, set side: {field} under positions.fields. {Ignore}"),
            ("long" or "l" or "buy" or "bought" or "b" or "+" or "1", false) => throw new FieldException(field, $"it says {side}, but the quantity is below zero. {Ignore}"),
            _ => throw new FieldException(field, $"long or short is expected. {Ignore}"),
        };
    }
}
