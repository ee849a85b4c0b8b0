namespace StreamRisk.Inference.Posteriors;

/// <summary>What a method of inference found.</summary>
/// <param name="Draws">A column for each parameter, holding one chain after another. A point estimate is a single draw.</param>
internal abstract record Estimate(Parameter[] Parameters, double[][] Draws);
