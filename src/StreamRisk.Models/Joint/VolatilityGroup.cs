namespace StreamRisk.Models.Joint;

/// <summary>The common volatility of those columns of a copula that trade at the same times. Others neither move it nor feel it.</summary>
internal sealed record VolatilityGroup(int[] Columns, CommonVolatility Common)
{
    /// <inheritdoc cref="CommonVolatility.Fit"/>
    public static VolatilityGroup Fit(int[] columns, double[][] uniforms) =>
        new(columns, CommonVolatility.Fit(Array.ConvertAll(columns, column => uniforms[column])));

    /// <summary>The group's part of what goes by column of the copula.</summary>
    public T[] Own<T>(T[] byColumn) => Array.ConvertAll(Columns, column => byColumn[column]);

    /// <inheritdoc cref="CommonVolatility.Advance"/>
    public VolatilityGroup Advance(double[] uniforms)
    {
        var own = Own(uniforms);
        var next = Common.Advance(own);
        foreach (var (place, column) in Columns.Index())
        {
            uniforms[column] = own[place];
        }

        return this with { Common = next };
    }
}
