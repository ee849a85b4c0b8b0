namespace StreamRisk.Models.Risk;

/// <summary>
/// Something that a book can hold.
/// Its log return is the symbol's, plus <paramref name="FxSign"/> times that of the symbol <paramref name="Fx"/>.
/// </summary>
internal readonly record struct Leg(int Symbol, int Fx = -1, int FxSign = 1);
