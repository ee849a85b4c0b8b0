using System.Diagnostics;
using System.Globalization;
using StreamRisk.Pricing.Curves;
using static System.FormattableString;

namespace StreamRisk.Benchmarks.Pricing;

/// <summary>The program in quantlib.cpp, compiled into a folder of its own.</summary>
internal sealed class QuantLibPeer : IDisposable
{
    private const string Header = "/usr/include/ql/pricingengines/vanilla/qdfpamericanengine.hpp";
    private const string Compiler = "/usr/bin/g++";
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("streamrisk-");

    public static bool IsInstalled => File.Exists(Header) && File.Exists(Compiler);

    private string Program => Path.Combine(folder.FullName, "quantlib");

    public void Compile() =>
        Output(Compiler, ["-std=c++17", "-O2", Path.Combine(AppContext.BaseDirectory, "Pricing", "quantlib.cpp"), "-o", Program, "-lQuantLib"], []);

    /// <summary>For European options, American options and bonds: the CPU seconds of one price, and the sum of the prices now.</summary>
    public (double Seconds, double Sum)[] Time(DerivativesDesk desk)
    {
        var zeros = DerivativesDesk.Curve().Zeros;
        string[] input =
        [
            Invariant($"Pillar 0 {zeros.Rates[0]}"),
            .. zeros.Pillars.ToArray().Select(years => Invariant($"Pillar {Days(years)} {zeros.Rate(years)}")),
            .. from option in desk.Europeans.Concat(desk.Americans)
               let contract = option.Contract
               let now = option.Inputs
               select Invariant($"{contract.Style} {contract.Sign} {contract.Strike} {now.Underlying} {now.Volatility} {now.Rate} {now.Yield} {Days(now.Years)}"),
            .. desk.Bonds.Select(held => Invariant($"Bond {held.Bond.Maturity.DayNumber - zeros.Date.DayNumber} {held.Bond.Coupon} {held.Spread}")),
        ];
        return
        [
            .. from line in Output(Program, [], input).Split('\n', StringSplitOptions.RemoveEmptyEntries)
               let figures = Array.ConvertAll(line.Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture))
               select (figures[0], figures[1]),
        ];
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static double Days(double years) => Math.Round(years * ZeroCurve.DaysInAYear);

    private static string Output(string program, string[] args, string[] input)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        Array.ForEach(input, process.StandardInput.WriteLine);
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} ended with status {process.ExitCode}.");
    }
}
