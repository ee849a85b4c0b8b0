using System.Reflection;
using StreamRisk.Kafka.Stages;
using StreamRisk.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Readiness;

/// <summary>A stage's log that first tells the name of each call to an action, which may hang or throw.</summary>
#pragma warning disable CA1852 // The runtime derives the proxy from it.
internal class FaultyLog : DispatchProxy
#pragma warning restore CA1852
{
    private IStageLog log = null!;
    private Action<string> before = null!;

    public static StageLogFilter In(string stage, Action<string> before) => (name, log) =>
    {
        var proxy = Create<IStageLog, FaultyLog>();
        (((FaultyLog)proxy).log, ((FaultyLog)proxy).before) = (log, before);
        return name == stage ? proxy : log;
    };

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        before(targetMethod!.Name);
        return targetMethod.Invoke(log, BindingFlags.DoNotWrapExceptions, null, args, null);
    }
}
