using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Text;
using StreamRisk.Kafka.Cluster;
using StreamRisk.Kafka.Embedded;
using StreamRisk.Tests.Monitor;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Kafka.Cluster;

public class TokenSourceTests
{
    private readonly Clock clock = new();
    private readonly List<string> warnings = [];

    [Fact]
    public void A_token_is_shared_for_half_of_its_life()
    {
        var fetches = 0;
        var source = new TokenSource("It", () => Jwt(expires: 100 * ++fetches), TimeSpan.FromMinutes(5), clock);
        Assert.Equal([Jwt(100), Jwt(100), Jwt(200)], new[] { 0, 49, 51 }.Select(second => At(second, source)));
    }

    [Fact]
    public void A_file_is_read_anew_and_its_last_token_serves_until_it_expires()
    {
        using var folder = new TempFolder();
        var source = TokenSource.OfFile(folder.Write("token", "opaque\n"), clock);
        Assert.Equal("opaque", At(0, source));
        folder.Write("token", Jwt(100));
        Assert.Equal(Jwt(100), At(1, source));
        folder.Write("token", "two words");
        Assert.Equal(Jwt(100), At(99, source));
        Assert.DoesNotContain("two", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Contains(folder["token"], Assert.Throws<NoTokenException>(() => At(100, source)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_command_gives_what_it_prints() =>
        Assert.Matches(@"^\d+\.\d+\.\d+", At(0, TokenSource.OfCommand(["dotnet", "--version"], clock)));

    [Theory]
    [InlineData("dotnet", "ended with status")]
    [InlineData("no-such-program", "no-such-program")]
    public void A_command_that_fails_is_named_without_its_arguments(string program, string words)
    {
        var message = Assert.Throws<NoTokenException>(() => At(0, TokenSource.OfCommand([program, "hunter2.dll"], clock))).Message;
        Assert.Contains(words, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("reader")]
    [InlineData("producer")]
    [InlineData("admin")]
    public void A_client_that_is_never_polled_gets_a_token_and_then_the_next(string kind)
    {
        using var broker = new EmbeddedBroker();
        var given = new ConcurrentQueue<string>();
        var lines = new ConcurrentQueue<ClientLogLine>();
        string Fetch()
        {
            given.Enqueue(Jwt(DateTimeOffset.UtcNow.ToUnixTimeSeconds() + 3));
            return given.Last();
        }

        var settings = new Dictionary<string, string> { ["security.protocol"] = "SASL_PLAINTEXT", ["sasl.mechanism"] = "OAUTHBEARER", ["debug"] = "security" };
        var cluster = new KafkaCluster(broker.Address, settings) { Tokens = new("It", Fetch, TimeSpan.Zero, TimeProvider.System), Log = new(lines.Enqueue, TimeProvider.System) };
        using IDisposable client = kind switch
        {
            "reader" => cluster.Reader("group"),
            "producer" => cluster.Producer(new(), new() { EnableBackgroundPoll = false }),
            _ => cluster.Admin(_ => { }),
        };
        Wait.Until(() => lines.Count(line => line.Text.Contains("setting OAUTHBEARER token", StringComparison.Ordinal)) >= 2, "a second token");
        Assert.Equal("***", cluster.Scrub(given.ElementAt(1)));
    }

    private static string Jwt(long expires) => $"e30.{Base64Url.EncodeToString(Encoding.UTF8.GetBytes($$"""{"sub":"alice","exp":{{expires}}}"""))}.";

    private string At(int second, TokenSource source)
    {
        clock.Now = DateTimeOffset.UnixEpoch.AddSeconds(second);
        return source.Current(warnings.Add).Value;
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
