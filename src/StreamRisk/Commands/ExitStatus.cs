using StreamRisk.Monitor;

namespace StreamRisk.Commands;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Of(RunEnd end) => end == RunEnd.Done ? Done : Failed;
}
