namespace StreamRisk.MarketData;

/// <summary>Bad usage or input. Its message says where, what and what to do; the command prints it and exits with 2.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
