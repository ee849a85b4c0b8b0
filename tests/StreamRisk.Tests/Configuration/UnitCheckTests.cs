using StreamRisk.Configuration;

namespace StreamRisk.Tests.Configuration;

public class UnitCheckTests
{
    private const string Fine = "fine", Warning = "warning", Error = "error";

    [Theory]
    [InlineData("volatility", "percent", 18, 1, Fine)]
    [InlineData("volatility", "decimal", 0.18, 0.01, Fine)]
    [InlineData("volatility", "decimal", 1.2, 0.05, Fine)]
    [InlineData("volatility", "decimal", 18, 1, Error)]
    [InlineData("volatility", "percent", 0.18, 0.01, Error)]
    [InlineData("volatility", "percent", 0.8, 0.03, Warning)]
    [InlineData("rate", "percent", 4.2, 0.05, Fine)]
    [InlineData("rate", "decimal", 0.042, 0.0005, Fine)]
    [InlineData("rate", "bp", 85, 1.5, Fine)]
    [InlineData("rate", "percent", 0.05, 0.01, Fine)]
    [InlineData("rate", "percent", -0.1, 0.007, Fine)]
    [InlineData("rate", "decimal", 0.0005, 0.00001, Fine)]
    [InlineData("rate", "percent", 45, 0.3, Warning)]
    [InlineData("rate", "decimal", 4.2, 0.05, Error)]
    [InlineData("rate", "decimal", -0.5, 0.02, Error)]
    [InlineData("rate", "decimal", 0.05, 0.01, Warning)]
    [InlineData("rate", "percent", 85, 1.5, Error)]
    [InlineData("rate", "percent", 0.042, 0.0005, Warning)]
    [InlineData("rate", "bp", 0.85, 0.015, Warning)]
    public void Quotes_are_judged_by_their_level_and_their_daily_moves(string type, string unit, double level, double move, string verdict) =>
        Assert.Equal(verdict, Verdict($"instruments: {{ X: {{ type: {type}, unit: {unit} }} }}", level, move));

    [Theory]
    [InlineData("10Y", 0.042, 0.0005, Error)]
    [InlineData("10Y", 0.03, 0.007, Fine)]
    [InlineData("3M", 0.042, 0.0005, Warning)]
    public void Only_a_long_yield_cannot_stand_still_near_zero(string tenor, double level, double move, string verdict) =>
        Assert.Equal(verdict, Verdict($"instruments: {{ X: {{ unit: percent }} }}\ncurves: {{ c: {{ quotes: par, tenors: {{ {tenor}: X }} }} }}", level, move));

    [Theory]
    [InlineData("options: { volatility: X }", Fine)]
    [InlineData("", Warning)]
    public void A_volatility_in_points_may_have_any_size(string options, string verdict) =>
        Assert.Equal(verdict, Verdict($"instruments: {{ X: {{ type: volatility }}, CL: {{ moves: absolute, {options} }} }}", level: 45, move: 2));

    private static string Verdict(string keys, double level, double move)
    {
        var check = new UnitCheck(Configs.Load($"symbols: [X, CL]\nbar: 1d\nbooks: {{}}\n{keys}").Universes[0].Settings);
        for (var day = 0; day < 60; day++)
        {
            check.Add("X", new DateTime(2020, 1, 1).AddDays(day), level + day % 2 * move);
        }

        return check.Doubts() switch { [] => Fine, [{ IsCertain: true }] => Error, _ => Warning };
    }
}
