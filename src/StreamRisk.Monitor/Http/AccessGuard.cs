using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using StreamRisk.Configuration;
using StreamRisk.MarketData;

namespace StreamRisk.Monitor.Http;

/// <summary>
/// Refuses a request under a foreign host name, as in DNS rebinding, or from another site's page, and one without the
/// token where there is one. Routes marked anonymous need no token.
/// </summary>
internal sealed class AccessGuard(RequestDelegate next, MonitorSettings settings)
{
    private readonly byte[]? token = settings.Http.Token is { } secret ? Digest($"Bearer {secret}") : null;
    private readonly HashSet<string> hosts = new(
        [.. settings.Http.AllowedHosts, "localhost", Environment.MachineName, .. Uri.TryCreate(settings.Http.Advertise, UriKind.Absolute, out var url) ? [url.Host] : (string[])[]],
        StringComparer.OrdinalIgnoreCase);

    public static void CheckExposure(HttpAddress address, HttpSettings http)
    {
        if (!address.IsLoopback && http.Token is null && !http.AllowAnonymous)
        {
            throw new InputException(
                $"--http {address} can be reached from other machines, and shows positions and risk. Set http.token in the configuration, or opt out with --allow-anonymous.");
        }
    }

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (!hosts.Contains(request.Host.Host) && !IPAddress.TryParse(request.Host.Host, out _))
        {
            return Refuse(context, StatusCodes.Status400BadRequest, "The Host header names another machine. To be served under that name, add it to http.allowedHosts.");
        }

        if (request.Headers.Origin is [{ } origin, ..] && !IsOwn(origin, request.Host))
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "The request comes from a page of another origin.");
        }

        if (token is not null && context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is null
            && !CryptographicOperations.FixedTimeEquals(token, Digest(request.Headers.Authorization.ToString())))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return Refuse(context, StatusCodes.Status401Unauthorized, "Send the token in the header Authorization: Bearer.");
        }

        return next(context);
    }

    private static bool IsOwn(string origin, HostString host) =>
        Uri.TryCreate(origin, UriKind.Absolute, out var url) && url.Authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static Task Refuse(HttpContext context, int status, string detail) => Results.Problem(detail, statusCode: status).ExecuteAsync(context);
}
