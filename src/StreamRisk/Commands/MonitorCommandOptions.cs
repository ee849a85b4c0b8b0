using System.CommandLine;
using StreamRisk.Configuration;
using StreamRisk.Monitor;

namespace StreamRisk.Commands;

/// <summary>The options of the commands that run the monitor.</summary>
internal sealed class MonitorCommandOptions
{
    private const string TokenVariable = "STREAMRISK_HTTP_TOKEN";

    private readonly Option<string> bootstrap = new("--bootstrap") { HelpName = "ADDR", Description = "A Kafka cluster. Default: the configuration's, or the embedded broker." };
    private readonly Option<string> http = HttpOption();
    private readonly Option<bool> anonymous = new("--allow-anonymous") { Description = $"Serve beyond loopback without a token (http.token or {TokenVariable})." };
    private readonly Option<string> logFormat = new Option<string>("--log-format") { Description = "Default: text." }.AcceptOnlyFromAmong("text", "json");

    /// <summary>Adds the options to the command.</summary>
    public MonitorCommandOptions(Command command) => Array.ForEach<Option>([bootstrap, http, anonymous, logFormat], command.Options.Add);

    public static Option<string> HttpOption() =>
        new("--http") { HelpName = "HOST:PORT", Description = "The address of the page, the API and the metrics.", DefaultValueFactory = _ => HttpAddress.Default };

    public string? Bootstrap(ParseResult parsed) => parsed.GetValue(bootstrap);

    public MonitorOptions Options(ParseResult parsed) => new(HttpAddress.Parse(parsed.GetRequiredValue(http)), JsonLogs: parsed.GetValue(logFormat) == "json");

    public MonitorSettings Apply(ParseResult parsed, MonitorSettings settings) => settings with
    {
        Kafka = settings.Kafka with { Bootstrap = Bootstrap(parsed) ?? settings.Kafka.Bootstrap },
        Http = settings.Http with
        {
            Token = settings.Http.Token ?? (Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } token ? token : null),
            AllowAnonymous = settings.Http.AllowAnonymous || parsed.GetValue(anonymous),
        },
    };
}
