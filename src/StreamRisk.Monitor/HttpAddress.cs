using System.Net;
using StreamRisk.MarketData;

namespace StreamRisk.Monitor;

/// <summary>Where the monitor listens. Port 0 takes any free one.</summary>
internal sealed record HttpAddress(IPEndPoint EndPoint)
{
    public const string Default = "127.0.0.1:8080";

    public bool IsLoopback => IPAddress.IsLoopback(EndPoint.Address);

    public static HttpAddress Parse(string text)
    {
        var address = text.StartsWith("localhost:", StringComparison.OrdinalIgnoreCase) ? "127.0.0.1" + text["localhost".Length..] : text;
        return address.LastIndexOf(':') > Math.Max(0, address.LastIndexOf(']')) && IPEndPoint.TryParse(address, out var endPoint)
            ? new(endPoint)
            : throw new InputException($"--http: {text} is no address. Give an IP address or localhost, and a port, such as {Default}.");
    }

    /// <param name="bound">The server's own addresses, which have the port that it really got.</param>
    public string Url(IEnumerable<string> bound)
    {
        var port = bound.Select(url => new Uri(url).Port).DefaultIfEmpty(EndPoint.Port).First();
        var anywhere = EndPoint.Address.Equals(IPAddress.Any) || EndPoint.Address.Equals(IPAddress.IPv6Any);
        return anywhere ? $"http://{Environment.MachineName}:{port}" : $"http://{new IPEndPoint(EndPoint.Address, port)}";
    }

    public override string ToString() => EndPoint.ToString();
}
