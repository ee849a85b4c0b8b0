namespace StreamRisk.MarketData.Files.Requests;

/// <summary><see cref="Percent"/> is 100 × log, and <see cref="SimplePercent"/> 100 × simple.</summary>
internal enum ReturnKind { Log, Simple, Percent, SimplePercent }

internal static class ReturnKinds
{
    public static bool IsSimple(this ReturnKind kind) => kind is ReturnKind.Simple or ReturnKind.SimplePercent;

    public static bool IsInPercent(this ReturnKind kind) => kind is ReturnKind.Percent or ReturnKind.SimplePercent;

    /// <summary>The option that reads the same returns in percent.</summary>
    public static string InPercent(this ReturnKind kind) => kind.IsSimple() ? "--returns simple-percent" : "--returns percent";
}
