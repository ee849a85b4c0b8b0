namespace StreamRisk.Engine.Messages;

internal static class RejectReasons
{
    public const string Late = "late";
    public const string Future = "future";
    public const string BadPrint = "bad-print";
    public const string BadPrice = "bad-price";
    public const string CannotValue = "cannot-value";
    public const string UnknownSymbol = "unknown-symbol";
    public const string Failed = "failed";
    public const string TooManyBooks = "too-many-books";
    public const string TooManyInstruments = "too-many-instruments";
    public const string SeveralRows = "several-rows";
    public const string ClosesNothing = "closes-nothing";
}
