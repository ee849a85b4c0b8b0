using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Architecture;

public class DependencyTests
{
    private static readonly string[] Impure =
    [
        "System.IO.", "System.Net.", "System.Console", "System.Diagnostics.Stopwatch", "System.Diagnostics.Process", "System.TimeProvider", "System.TimeZoneInfo",
        "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTime.get_Today", "System.DateTimeOffset.get_Now", "System.DateTimeOffset.get_UtcNow",
        "System.Environment.get_Tick", "System.Environment.GetEnvironmentVariable", "System.Environment.get_ProcessorCount", "System.Guid.NewGuid", "System.Random.get_Shared",
        "System.Security.Cryptography.RandomNumberGenerator", "System.Threading.Thread.", "System.Threading.ThreadPool", "System.Threading.Timer", "System.Threading.Tasks.Task.",
    ];

    [Theory]
    [InlineData("Numerics", "MathNet.Numerics System.Numerics.Tensors")]
    [InlineData("Inference", "StreamRisk.Numerics")]
    [InlineData("Models", "StreamRisk.Inference StreamRisk.Numerics")]
    [InlineData("Contracts", "")]
    [InlineData("Pricing", "StreamRisk.Numerics")]
    [InlineData("Engine", "StreamRisk.Contracts StreamRisk.Models StreamRisk.Pricing")]
    [InlineData("Kafka", "Confluent.Kafka")]
    [InlineData("Client", "Confluent.Kafka StreamRisk.Contracts System.Reactive")]
    [InlineData("Refits", "StreamRisk.Engine")]
    [InlineData("MarketData", "Apache.Avro Confluent.SchemaRegistry.Serdes.Json ExcelDataReader NodaTime Parquet.Net StreamRisk.Engine ZstdSharp.Port protobuf-net.Reflection")]
    [InlineData("Configuration", "StreamRisk.Engine StreamRisk.MarketData YamlDotNet")]
    [InlineData("Studies", "ScottPlot Spectre.Console StreamRisk.Configuration StreamRisk.Engine StreamRisk.MarketData StreamRisk.Refits")]
    [InlineData("Monitor", "Microsoft.AspNetCore.App Microsoft.AspNetCore.OpenApi Spectre.Console StreamRisk.Configuration StreamRisk.Engine "
        + "StreamRisk.Kafka StreamRisk.MarketData StreamRisk.Refits System.Reactive prometheus-net.AspNetCore")]
    public void A_project_uses_only_what_the_architecture_allows(string project, string allowed)
    {
        var references = XDocument.Load(Repository.File($"src/StreamRisk.{project}/StreamRisk.{project}.csproj")).Descendants()
            .Where(item => item.Name.LocalName.EndsWith("Reference", StringComparison.Ordinal) && (string?)item.Attribute("PrivateAssets") != "all")
            .Select(item => Path.GetFileName((string)item.Attribute("Include")!).Replace(".csproj", "", StringComparison.Ordinal));
        Assert.Equal(allowed, string.Join(' ', references.Order(StringComparer.Ordinal)));
    }

    [Theory]
    [InlineData("StreamRisk.Numerics")]
    [InlineData("StreamRisk.Inference")]
    [InlineData("StreamRisk.Models")]
    [InlineData("StreamRisk.Pricing")]
    [InlineData("StreamRisk.Engine")]
    public void The_engine_and_all_below_it_have_no_clock_thread_or_IO(string assembly) => Assert.Empty(ImpureCalls(assembly));

    [Fact]
    public void The_same_search_finds_them_in_the_monitor() => Assert.Contains("System.TimeProvider.GetUtcNow", ImpureCalls("StreamRisk.Monitor"));

    private static List<string> ImpureCalls(string assembly)
    {
        using var image = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, assembly + ".dll")));
        var metadata = image.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
               where member.Parent.Kind == HandleKind.TypeReference
               let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
               let name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}"
               where Impure.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal))
               select name,
        ];
    }
}
