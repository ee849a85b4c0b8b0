namespace StreamRisk.Models.Dependence;

/// <summary>A symmetric matrix, stored as its lower triangle row by row.</summary>
internal static class Triangle
{
    public static int Size(int rows) => rows * (rows + 1) / 2;

    public static int Index(int a, int b) => Size(Math.Max(a, b)) + Math.Min(a, b);

    /// <summary>Zero where either has no variance.</summary>
    public static double Correlation(ReadOnlySpan<double> covariance, int a, int b)
    {
        var scale = Math.Sqrt(covariance[Index(a, a)]) * Math.Sqrt(covariance[Index(b, b)]);
        return scale > 0 ? Math.Clamp(covariance[Index(a, b)] / scale, -1, 1) : 0;
    }
}
