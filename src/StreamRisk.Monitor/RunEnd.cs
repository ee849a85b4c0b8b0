namespace StreamRisk.Monitor;

/// <summary>How a monitor, or the work beside it, came to its end.</summary>
internal enum RunEnd { Done, Failed }
