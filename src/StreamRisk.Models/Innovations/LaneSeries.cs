using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamRisk.Models.Innovations;

/// <summary>
/// A series cut into eight consecutive stretches, one to a SIMD lane, so that a recursion through time runs on all at once.
/// The end is padded with zeros. The number of lanes is the same on every machine; narrower hardware takes a vector in parts.
/// </summary>
internal sealed class LaneSeries
{
    public const int Lanes = 8;
    private readonly Vector512<double> lengths;

    public LaneSeries(ReadOnlySpan<double> series)
    {
        (Count, Values) = (series.Length, new Vector512<double>[(series.Length + Lanes - 1) / Lanes]);
        Places = new int[Count];
        var cells = Cells(Values);
        for (var t = 0; t < Count; t++)
        {
            Places[t] = t % Steps * Lanes + t / Steps;
            cells[Places[t]] = series[t];
        }

        for (var lane = 0; lane < Lanes; lane++)
        {
            Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref lengths), lane) = Count - lane * Steps;
        }
    }

    public int Count { get; }

    public Vector512<double>[] Values { get; }

    public int Steps => Values.Length;

    /// <summary>Where each observation lies among the <see cref="Cells"/>, in order of time.</summary>
    public int[] Places { get; }

    public static Span<double> Cells(Span<Vector512<double>> vectors) => MemoryMarshal.Cast<Vector512<double>, double>(vectors);

    /// <summary>All bits are set in the lanes that hold an observation at this step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Observed(int step) => Vector512.GreaterThan(lengths, Vector512.Create((double)step));
}
