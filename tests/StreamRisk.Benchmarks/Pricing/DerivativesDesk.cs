using MathNet.Numerics.Distributions;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Pricing.Bonds;
using StreamRisk.Pricing.Curves;
using StreamRisk.Pricing.Options;
using StreamRisk.Pricing.Options.Scenarios;

namespace StreamRisk.Benchmarks.Pricing;

/// <summary>
/// Options of a week to two years on 30 shares that all pay dividends, and bonds of up to 30 years on a par curve, each with a moving
/// spread. No two are alike. Scenarios are one day of a t with 4 degrees of freedom.
/// </summary>
internal sealed class DerivativesDesk
{
    public const int Scenarios = 16_384;
    private const int Underlyings = 30;
    private static readonly DateOnly Today = new(2023, 10, 19);
    private static readonly Tenor[] Tenors = [.. "1M 2M 3M 6M 1Y 2Y 3Y 5Y 7Y 10Y 20Y 30Y".Split(' ').Select(name => Tenor.Parse(name)!.Value)];
    private static readonly double[] ParYields = [0.056, 0.056, 0.056, 0.055, 0.054, 0.051, 0.05, 0.049, 0.05, 0.05, 0.053, 0.051];

    private readonly Rng rng = new(1);
    private readonly float[][] moves;
    private readonly float[][] volatilityMoves;
    private readonly ReadOnlyMemory<float>[] quoteChanges;
    private readonly float[] spreadChanges;
    private readonly MoveRow[] underlyingRows = [.. Enumerable.Range(0, Underlyings).Select(_ => new MoveRow(Scenarios))];
    private readonly MoveRow[] volatilityRows = [.. Enumerable.Range(0, Underlyings).Select(_ => new MoveRow(Scenarios))];
    private readonly CurveScenarios curveScenarios = new(Tenors.Length, Scenarios);
    private readonly float[] results = new float[Scenarios];
    private readonly double[] dv01s = new double[Tenors.Length];

    public DerivativesDesk()
    {
        moves = [.. underlyingRows.Select(_ => Row(0.015))];
        volatilityMoves = [.. volatilityRows.Select(_ => Row(0.05))];
        var level = Row(0.0006);
        quoteChanges = [.. Tenors.Select(_ => level.Zip(Row(0.0002), (common, own) => common + own).ToArray())];
        spreadChanges = Row(0.0003);
        Europeans = Options(ExerciseStyle.European);
        Americans = Options(ExerciseStyle.American);
        Bonds = [.. Enumerable.Range(0, 500).Select(_ => (new Bond(Today.AddDays(30 + rng.Next(10_900)), Between(0.01, 0.06), 2, DayCount.ActualActual), Between(0, 0.02)))];
    }

    public (OptionContract Contract, OptionInputs Inputs, int Underlying)[] Europeans { get; }

    public (OptionContract Contract, OptionInputs Inputs, int Underlying)[] Americans { get; }

    public (Bond Bond, double Spread)[] Bonds { get; }

    public static QuotedCurve Curve() => QuotedCurve.Build(Today, CurveQuotes.Par, Tenors, ParYields).Curve!;

    public void LoadRows()
    {
        for (var underlying = 0; underlying < Underlyings; underlying++)
        {
            underlyingRows[underlying].Load(moves[underlying]);
            volatilityRows[underlying].Load(volatilityMoves[underlying]);
        }
    }

    /// <summary>With each one's Greeks.</summary>
    public void Revalue(ReadOnlySpan<(OptionContract Contract, OptionInputs Inputs, int Underlying)> options)
    {
        foreach (var (contract, inputs, underlying) in options)
        {
            contract.GreeksAt(inputs);
            contract.Revalue(inputs, inputs.Years - 1 / 365.0, underlyingRows[underlying], volatilityRows[underlying], results);
        }
    }

    /// <summary>With the curve's bootstrap in each scenario, and each bond's DV01 by tenor.</summary>
    public void RevalueBonds()
    {
        curveScenarios.Load(Curve(), (tenor, row) => quoteChanges[tenor].Span.CopyTo(row));
        foreach (var (bond, spread) in Bonds)
        {
            bond.Dv01ByTenor(curveScenarios.Zeros, spread, dv01s);
            bond.Revalue(curveScenarios, days: 1, spread, spreadChanges, results);
        }
    }

    /// <summary>A contract that shares nothing: even its rows are new.</summary>
    public void WhatIf(OptionContract contract, OptionInputs inputs)
    {
        contract.GreeksAt(inputs);
        contract.Revalue(inputs, inputs.Years - 1 / 365.0, new MoveRow(Scenarios).Load(moves[0]), new MoveRow(Scenarios).Load(volatilityMoves[0]), new float[Scenarios]);
    }

    private (OptionContract, OptionInputs, int)[] Options(ExerciseStyle style) => [.. Enumerable.Range(0, 1000).Select(index =>
    {
        var underlying = index * Underlyings / 1000;
        var years = Math.Round(7 * Math.Pow(104, rng.NextDouble())) / 365;
        var inputs = new OptionInputs(100, years, Between(0.15, 0.5), Rate: 0.05, Yield: 0.01 + 0.001 * underlying);
        var strike = 100 * Math.Exp(inputs.Volatility * Math.Sqrt(years) * Between(-1.5, 1.5));
        return (new OptionContract(OptionModel.BlackScholesMerton, index % 2 == 0 ? OptionRight.Call : OptionRight.Put, style, strike), inputs, underlying);
    })];

    private double Between(double low, double high) => low + (high - low) * rng.NextDouble();

    private float[] Row(double deviation) => [.. StudentT.Samples(rng, 0, deviation / Math.Sqrt(2), 4).Take(Scenarios).Select(move => (float)move)];
}
