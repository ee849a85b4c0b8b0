using System.Diagnostics;
using static System.FormattableString;

namespace StreamRisk.Commands;

/// <summary>Progress on stderr: a bar on a terminal, and a line now and then in a log. Any thread may report.</summary>
internal sealed class ProgressBar(string label, TextWriter writer, bool terminal) : IProgress<double>, IDisposable
{
    private const int Width = 30;
    private readonly TimeSpan interval = TimeSpan.FromSeconds(terminal ? 0.1 : 10);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan? shown;
    private int length;

    public ProgressBar(string label) : this(label, Console.Error, !Console.IsErrorRedirected)
    {
    }

    /// <param name="value">The share that is done, from 0 to 1.</param>
    public void Report(double value)
    {
        lock (gate)
        {
            var elapsed = clock.Elapsed;
            if (elapsed - shown < interval)
            {
                return;
            }

            shown = elapsed;
            var done = double.IsFinite(value) ? Math.Clamp(value, 0, 1) : 0;
            var left = done > 0.02 && elapsed.TotalSeconds > 2 ? Invariant($", about {elapsed.TotalSeconds * (1 - done) / done:0} s left") : "";
            var bar = terminal ? $" [{new string('#', (int)(done * Width)).PadRight(Width, '.')}]" : ":";
            var line = $"{label}{bar} {(int)(done * 100)}%{left}";
            writer.Write(terminal ? "\r" + line.PadRight(length) : line + writer.NewLine);
            length = Math.Max(length, line.Length);
        }
    }

    public void Dispose() => writer.Write(terminal && length > 0 ? $"\r{new string(' ', length)}\r" : "");
}
