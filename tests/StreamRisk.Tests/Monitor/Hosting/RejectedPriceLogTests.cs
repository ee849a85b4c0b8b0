using Microsoft.Extensions.Logging;
using StreamRisk.Monitor.Hosting;
using StreamRisk.Tests.Monitor.Stages;

namespace StreamRisk.Tests.Monitor.Hosting;

public class RejectedPriceLogTests
{
    [Fact]
    public void A_rejected_price_each_second_gives_a_line_each_minute_that_counts_the_others()
    {
        var clock = new StageBench("symbols: [A]\nbar: 1m\nbooks: {}\n");
        var lines = new Lines();
        var log = new RejectedPriceLog(lines, clock);
        for (var second = 0; second <= 60; second++)
        {
            clock.Now = StageBench.Noon.AddSeconds(second);
            log.Note(new(new("ticks", 2), second, "It is -1."));
        }

        Assert.Equal(
            [
                "A price in ticks[2] at offset 0 was rejected: It is -1. Others since the last such line: 0.",
                "A price in ticks[2] at offset 60 was rejected: It is -1. Others since the last such line: 59.",
            ],
            lines);
    }

    private sealed class Lines : List<string>, ILogger
    {
        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Add(formatter(state, exception));
    }
}
