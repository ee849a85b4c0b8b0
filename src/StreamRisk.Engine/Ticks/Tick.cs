namespace StreamRisk.Engine.Ticks;

/// <param name="Symbol">An index into the universe's symbols.</param>
/// <param name="Offset">Its place in its partition or file. Of two ticks with one time, the later place wins.</param>
/// <param name="Key">With <paramref name="Payload"/>, the record that it came in, kept in case it is refused.</param>
internal readonly record struct Tick(int Symbol, DateTime Time, double Price, long Offset = 0, byte[]? Key = null, byte[]? Payload = null);

/// <summary>Hears of each tick that is not used, with one of <see cref="RejectReasons"/> and a sentence.</summary>
internal delegate void TickRefused(in Tick tick, string reason, string detail);

internal static class RejectReasons
{
    public const string Late = "late";
    public const string Future = "future";
    public const string BadPrint = "bad-print";
    public const string UnknownSymbol = "unknown-symbol";
    public const string TooManyBooks = "too-many-books";
}
