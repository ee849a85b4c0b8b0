using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace StreamRisk.Tests.MarketData.Feeds.Registry;

/// <summary>A schema registry on loopback, and the pieces of payloads, written from the specifications of Avro and Protobuf.</summary>
internal sealed class StandInRegistry : IDisposable
{
    private readonly List<object> schemas = [];
    private readonly Dictionary<string, string> subjects = [];
    private readonly WebApplication server;

    public StandInRegistry()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore();
        server = builder.Build();
        server.MapGet("/schemas/ids/{id}", (int id) => IsDown || id < 1 || id > schemas.Count
            ? Results.Json(new { error_code = 1, message = "no" }, statusCode: IsDown ? 503 : 404)
            : Results.Json(schemas[id - 1]));
        server.MapGet("/subjects/{subject}/versions/1", (string subject) => Results.Json(new { subject, version = 1, id = 999, schema = subjects[subject] }));
        server.Start();
    }

    public bool IsDown { get; set; }

    public string Url => server.Urls.Single();

    public string Yaml => $"schemaRegistry: {{ url: \"{Url}\", client: {{ max.retries: 1, retries.wait.ms: 1 }} }}\n";

    public static byte[] Varint(long value)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt64(value);
        return bytes.ToArray();
    }

    public static byte[] Long(long value) => Varint((value << 1) ^ (value >> 63));

    public static byte[] Text(string text) => [.. Long(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];

    public static byte[] Field(int number, long value) => [.. Varint(number << 3), .. Varint(value)];

    public static byte[] Field(int number, double value) => [.. Varint((number << 3) | 1), .. BitConverter.GetBytes(value)];

    public static byte[] Field(int number, byte[] value) => [.. Varint((number << 3) | 2), .. Varint(value.Length), .. value];

    public static byte[] Field(int number, string value) => Field(number, Encoding.UTF8.GetBytes(value));

    /// <summary>Gives the five bytes with which its messages begin.</summary>
    public byte[] Register(string schema, string schemaType = "AVRO", params (string Name, string Schema)[] imports)
    {
        var references = imports.Select(import =>
        {
            var subject = $"subject{subjects.Count}";
            subjects[subject] = import.Schema;
            return new { name = import.Name, subject, version = 1 };
        });
        schemas.Add(new { schemaType, schema, references = references.ToList() });
        return [0, 0, 0, 0, (byte)schemas.Count];
    }

    public void Dispose() => ((IDisposable)server).Dispose();
}
