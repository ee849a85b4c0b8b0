using StreamRisk.Benchmarks.Inputs;
using StreamRisk.Benchmarks.Monitoring;

// Each benchmark times the product beside its peer or baseline, in the same run, and prints the ratio.
var benchmarks = new Dictionary<string, Action>
{
    ["decoding"] = DecodingBenchmark.Run,
    ["files"] = FileReadingBenchmark.Run,
    ["fit"] = StreamRisk.Benchmarks.Series.SeriesBenchmark.Run,
    ["marginal"] = StreamRisk.Benchmarks.Series.MarginalBenchmark.Run,
    ["vines"] = StreamRisk.Benchmarks.VineBenchmark.Run,
    ["risk"] = StreamRisk.Benchmarks.RiskBenchmark.Run,
    ["risk-500"] = StreamRisk.Benchmarks.RiskBenchmark.Large,
    ["pricing"] = StreamRisk.Benchmarks.Pricing.PricingBenchmark.Run,
    ["option-risk"] = StreamRisk.Benchmarks.Pricing.OptionRiskError.Run,
    ["precision"] = StreamRisk.Benchmarks.Accuracy.Precision.Run,
    ["evidence"] = StreamRisk.Benchmarks.Accuracy.Evidence.Run,
    ["option-evidence"] = StreamRisk.Benchmarks.Derivatives.DerivativeEvidence.Run,
    ["option-bar"] = StreamRisk.Benchmarks.Derivatives.DerivativeBarBenchmark.Run,
    ["ticks"] = ThroughputBenchmark.Run,
    ["bar"] = EngineBenchmark.Run,
    ["bar-500"] = EngineBenchmark.Large,
    ["step"] = StepBenchmark.Run,
    ["what-if"] = LatencyBenchmark.WhatIf,
    ["latency"] = LatencyBenchmark.Live,
    ["restart"] = LatencyBenchmark.Restart,
    ["soak"] = SoakBenchmark.Run,
};

var unknown = args.Except(benchmarks.Keys).ToList();
if (unknown.Count > 0)
{
    Console.Error.WriteLine($"No benchmark is named {unknown[0]}. There are: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"== {name}");
    benchmarks[name]();
}

return 0;
