using Microsoft.Extensions.Logging;

namespace StreamRisk.Monitor;

/// <param name="Simulated">The prices are made up, and every view says so.</param>
internal sealed record MonitorOptions(HttpAddress Http, bool Simulated = false, bool JsonLogs = false, LogLevel LogLevel = LogLevel.Information);
