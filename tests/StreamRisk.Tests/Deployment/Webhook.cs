using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace StreamRisk.Tests.Deployment;

internal sealed record Notification(string Path, string Status, JsonNode Labels, JsonNode Annotations);

/// <summary>Stands on loopback for the pager and the ticket queue, and keeps each alert that Alertmanager posts.</summary>
internal sealed class Webhook : IDisposable
{
    private readonly WebApplication app;

    public Webhook()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async context =>
        {
            foreach (var alert in (await JsonNode.ParseAsync(context.Request.Body))!["alerts"]!.AsArray())
            {
                Received.Enqueue(new(context.Request.Path, (string)alert!["status"]!, alert["labels"]!, alert["annotations"]!));
            }
        });
        app.StartAsync().GetAwaiter().GetResult();
    }

    public ConcurrentQueue<Notification> Received { get; } = [];

    public string Address => new Uri(app.Urls.Single()).Authority;

    public void Dispose() => app.DisposeAsync().AsTask().GetAwaiter().GetResult();
}
