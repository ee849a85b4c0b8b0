using System.Globalization;
using StreamRisk.Pricing.Options;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Pricing.Options;

/// <summary>Against QuantLib 1.29.</summary>
public class OptionReferenceTests
{
    [Theory]
    [InlineData("bsm", nameof(OptionModel.BlackScholesMerton))]
    [InlineData("black76", nameof(OptionModel.Black76))]
    [InlineData("garman-kohlhagen", nameof(OptionModel.GarmanKohlhagen))]
    [InlineData("bachelier", nameof(OptionModel.Bachelier))]
    public void European_prices_and_Greeks_match(string name, string model) => Assert.All(Rows(name), row =>
    {
        var greeks = row.Contract(Enum.Parse<OptionModel>(model), ExerciseStyle.European).GreeksAt(row.Inputs);
        Assert.All(row.Beside(greeks), pair => Assert.Equal(pair.Expected, pair.Actual, 1e-8 * Math.Max(1, Math.Abs(pair.Expected))));
    });

    [Fact]
    public void American_prices_match_to_a_millionth_of_the_strike() => Assert.All(Rows("american"), row =>
        Assert.Equal(row["price"]!.Value, row.American.Price(row.Inputs), 1e-6 * row.American.Strike));

    [Fact]
    public void American_Greeks_match() => Assert.All(Rows("american"), row =>
        Assert.All(row.Beside(row.American.GreeksAt(row.Inputs)), pair => Assert.Equal(pair.Expected, pair.Actual, 1e-4 + 1e-3 * Math.Abs(pair.Expected))));

    private static List<Row> Rows(string model)
    {
        var lines = Array.ConvertAll(File.ReadAllLines(Repository.Shared("reference/options.csv")), line => line.Split(','));
        var rows = lines.Where(cells => cells[1] == model).Select(cells => new Row(lines[0].Zip(cells).ToDictionary())).ToList();
        Assert.NotEmpty(rows);
        return rows;
    }

    private sealed record Row(Dictionary<string, string> Cells)
    {
        public OptionInputs Inputs => new(this["underlying"]!.Value, this["years"]!.Value, this["vol"]!.Value, this["rate"]!.Value, this["yield"] ?? 0);

        public OptionContract American => Contract(OptionModel.BlackScholesMerton, ExerciseStyle.American);

        public double? this[string column] => Cells[column].Length > 0 ? double.Parse(Cells[column], CultureInfo.InvariantCulture) : null;

        public OptionContract Contract(OptionModel model, ExerciseStyle style) =>
            new(model, Enum.Parse<OptionRight>(Cells["type"], ignoreCase: true), style, this["strike"]!.Value);

        public IEnumerable<(string Column, double Expected, double Actual)> Beside(Greeks greeks) =>
            from pair in "price delta gamma vega theta rho rho_yield".Split(' ')
                .Zip([greeks.Price, greeks.Delta, greeks.Gamma, greeks.Vega, greeks.Theta, greeks.Rho, greeks.YieldRho])
            where this[pair.First] is not null
            select (pair.First, this[pair.First]!.Value, pair.Second);
    }
}
