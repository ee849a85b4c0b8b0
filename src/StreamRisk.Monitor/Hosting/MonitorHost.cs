using System.Reactive.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Kafka.Stages;
using StreamRisk.MarketData;
using StreamRisk.Monitor.Boards;
using StreamRisk.Monitor.Cluster;
using StreamRisk.Monitor.Events;
using StreamRisk.Monitor.Http;
using StreamRisk.Monitor.Metrics;
using StreamRisk.Monitor.Readiness;
using StreamRisk.Monitor.Stages;
using StreamRisk.Refits;

namespace StreamRisk.Monitor.Hosting;

/// <summary>The whole monitor: the broker if it is the embedded one, both stages, and the HTTP server.</summary>
internal sealed class MonitorHost : IAsyncDisposable
{
    private const int MostLossyKeysLogged = 20;

    private readonly EmbeddedBroker? broker;
    private readonly WebApplication app;

    public MonitorHost(MonitorSettings settings, MonitorOptions options, StageLogFilter? filter = null)
    {
        AccessGuard.CheckExposure(options.Http, settings.Http);
        var histories = new Histories(settings, options.LogLevel <= LogLevel.Information && !options.JsonLogs ? Console.Error : TextWriter.Null);
        broker = settings.Kafka.Bootstrap is null ? new() : null;
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "streamrisk" });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Api.Configure(kestrel, options.Http));
        AddLogging(builder.Logging, options);
        builder.Services.AddSingleton(settings).AddSingleton(options).AddSingleton(histories)
            .AddSingleton(TimeProvider.System).AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.AddSingleton(provider => KafkaClients.Cluster(
            settings.Kafka.Bootstrap ?? broker!.Address, settings.Kafka, provider.GetRequiredService<ILogger<KafkaCluster>>().Client));
        builder.Services.Configure<HostOptions>(host => (host.ShutdownTimeout, host.ServicesStopConcurrently) = (TimeSpan.FromSeconds(20), true));
        AddStages(builder.Services, settings, filter ?? ((_, log) => log)).AddApi().AddSingleton<MonitorMetrics>();
        app = builder.Build();
        app.MapApi();
        Get<Owners>().Url = () => settings.Http.Advertise ?? Url;
    }

    public string Url => Get<MonitorOptions>().Http.Url(app.Urls);

    public T Get<T>() where T : notnull => app.Services.GetRequiredService<T>();

    /// <summary>Runs until stopped, until a service fails for good, or until <paramref name="beside"/> ends the run.</summary>
    /// <param name="beside">Work beside the monitor, such as a replay. If it gives null, the monitor runs on.</param>
    public async Task<RunEnd> RunAsync(Func<CancellationToken, Task<RunEnd?>> beside, CancellationToken stop)
    {
        await StartAsync();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop, app.Lifetime.ApplicationStopping);
        try
        {
            if (await beside(ending.Token) is { } end)
            {
                return end;
            }

            await Task.Delay(Timeout.Infinite, ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // That is how a monitor ends.
        }

        return stop.IsCancellationRequested ? RunEnd.Done : RunEnd.Failed;
    }

    public async Task StartAsync()
    {
        var log = Get<ILogger<MonitorHost>>();
        Observe(log);
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"Cannot listen on {Get<MonitorOptions>().Http}: {error.GetBaseException().Message}. Choose another address with --http HOST:PORT.", error);
        }

        log.Listening(Url);
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        broker?.Dispose();
    }

    private static void AddLogging(ILoggingBuilder logging, MonitorOptions options)
    {
        const string Stamp = "yyyy-MM-ddTHH:mm:ss.fffZ";
        logging.SetMinimumLevel(options.LogLevel).AddFilter("Microsoft", LogLevel.Error);
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _ = options.JsonLogs
            ? logging.AddJsonConsole(json => (json.TimestampFormat, json.UseUtcTimestamp) = (Stamp, true))
            : logging.AddSimpleConsole(text => (text.TimestampFormat, text.UseUtcTimestamp, text.SingleLine) = (Stamp + " ", true, true));
    }

    private static IServiceCollection AddStages(IServiceCollection services, MonitorSettings settings, StageLogFilter filter)
    {
        var topology = new Topology(settings);

        // Forecasts shrink to a fraction. The journal is mostly binary, and gzip would cost it a quarter of the time for little.
        IHostedService Stage<T>(IServiceProvider provider, string name, string group, IEnumerable<string> topics) where T : IStage => new StageService(
            new(group, topics, topology.CommitEvery, Compresses: settings.Kafka.Compression && typeof(T) == typeof(RiskStage), () => ActivatorUtilities.CreateInstance<T>(provider)),
            provider.GetRequiredService<ClusterLink>(),
            provider.GetRequiredService<MonitorHealth>().Stage(name),
            filter,
            TimeProvider.System);

        return services
            .AddSingleton(topology).AddSingleton<Outputs>().AddSingleton<FailureNotices>().AddSingleton(_ => new RefitPool(settings.Workers))
            .AddSingleton(provider => KafkaClients.Admin(provider.GetRequiredService<KafkaCluster>()))
            .AddSingleton<MonitorHealth>().AddSingleton<CommittedEvents>().AddSingleton<ServedUniverses>().AddSingleton<Board>().AddSingleton<TrailingStatistics>()
            .AddSingleton<ClusterLink>().AddHostedService(provider => provider.GetRequiredService<ClusterLink>())
            .AddHostedService<NativeHeapTrimmer>().AddHostedService<ProgressWatch>()
            .AddSingleton<Owners>().AddHostedService(provider => provider.GetRequiredService<Owners>())
            .AddSingleton(provider => Stage<BarStage>(provider, "bars", topology.BarGroup, topology.Inputs))
            .AddSingleton(provider => Stage<RiskStage>(provider, "risk", topology.RiskGroup, topology.Journals.Select(journal => journal.Topic)));
    }

    // Subscribers must be in place before the first commit.
    private void Observe(ILogger log)
    {
        _ = (Get<Board>(), Get<MonitorMetrics>());
        var events = Get<CommittedEvents>();
        events.Of<Breach>().Subscribe(breach =>
        {
            if (breach.State != BreachStates.Occurred)
            {
                log.BreachChanged(breach.Kind, breach.State, breach.Universe, breach.Book, breach.Message);
            }
        });
        events.Of<ModelFit>().Subscribe(fit =>
        {
            if (!fit.Adopted)
            {
                log.FitRefused(fit.Symbol ?? fit.Model, fit.Universe, fit.Reason);
            }
        });
        events.Of<LossyKey>().Distinct(key => key.AfterLoss ? key.Book : null).Take(MostLossyKeysLogged).Subscribe(key => log.Doubtful(key.Warning));
        events.Of<PriceRejected>().Subscribe(new RejectedPriceLog(log, TimeProvider.System).Note);
        var (settings, now) = (Get<MonitorSettings>(), TimeProvider.System.GetUtcNow().UtcDateTime);
        var holidays = settings.Universes.SelectMany(universe => universe.HolidayWarnings(now, now.AddDays(30)));
        foreach (var warning in settings.Warnings.Concat(holidays).Distinct())
        {
            log.Doubtful(warning);
        }
    }

    /// <summary>The command line handles Ctrl-C and SIGTERM, so the host does not.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
