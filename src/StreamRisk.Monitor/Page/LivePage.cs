using System.Collections.Frozen;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace StreamRisk.Monitor.Page;

/// <summary>Serves the live page from inside the program. Its files hold no data: the page asks the API for that.</summary>
internal static class LivePage
{
    private const string Prefix = "Page/";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static readonly FrozenDictionary<string, byte[]> Files = typeof(LivePage).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..], Read);

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", (HttpResponse response) => Serve("index.html", response)).AllowAnonymous().ExcludeFromDescription();
        routes.MapGet("/page/{name}", Serve).AllowAnonymous().ExcludeFromDescription();
    }

    private static IResult Serve(string name, HttpResponse response)
    {
        if (!Files.TryGetValue(name, out var content))
        {
            return Results.NotFound();
        }

        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache";
        response.Headers["Referrer-Policy"] = "same-origin";
        var type = Path.GetExtension(name) switch { ".html" => "text/html", ".css" => "text/css", ".svg" => "image/svg+xml", _ => "text/javascript" };
        return Results.Bytes(content, type + "; charset=utf-8");
    }

    private static byte[] Read(string resource)
    {
        using var stream = typeof(LivePage).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
