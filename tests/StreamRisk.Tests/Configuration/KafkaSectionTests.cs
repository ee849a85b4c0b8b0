using StreamRisk.Configuration;
using StreamRisk.MarketData;

namespace StreamRisk.Tests.Configuration;

public class KafkaSectionTests
{
    [Theory]
    [InlineData("get-token --region eu")]
    [InlineData("[get-token, --region, eu]")]
    public void A_token_command_is_a_program_with_its_arguments_and_implies_the_mechanism(string command)
    {
        var kafka = Load($"client: {{ security.protocol: SASL_SSL }}, token: {{ command: {command} }}");
        Assert.Equal(["get-token", "--region", "eu"], kafka.TokenCommand!);
        Assert.Equal("OAUTHBEARER", kafka.Client["sasl.mechanism"]);
    }

    [Theory]
    [InlineData("compression: false", false)]
    [InlineData("compression: none", false)]
    [InlineData("transactions: false", true)]
    public void Compression_is_on_unless_it_is_turned_off(string keys, bool compresses) => Assert.Equal(compresses, Load(keys).Compression);

    [Theory]
    [InlineData("client: { group.protocol: consumer, session.timeout.ms: 9000 }", "session.timeout.ms cannot be set")]
    [InlineData("client: { security.protocol: SASL_SSL, sasl.mechanism: OAUTHBEARER }", "needs a token")]
    [InlineData("token: { command: get-token }", "security.protocol")]
    [InlineData("client: { security.protocol: SASL_SSL, sasl.mechanism: PLAIN }, token: { command: get-token }", "no other mechanism")]
    [InlineData("client: { security.protocol: SASL_SSL }, token: { file: absent }", "there is no file")]
    [InlineData("client: { security.protocol: SASL_SSL }, token: { file: a, command: b }", "either a file or a command")]
    public void Settings_that_could_never_work_are_refused(string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Load(keys)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("", "instruments", false)]
    [InlineData("kafka: { topics: { instruments: terms } }", "terms", true)]
    [InlineData("kafka: { topics: { instruments: none } }", null, true)]
    [InlineData("kafka: { topics: { positions: instruments } }", null, false)]
    [InlineData("feeds: [instruments]", null, false)]
    public void The_default_name_of_the_instruments_topic_gives_way_to_any_other_topic(string keys, string? name, bool isNamed)
    {
        var topics = Configs.Load($"{keys}\nsymbols: [A]\nbar: 1m\nbooks: {{}}").Kafka.Topics;
        Assert.Equal((name, isNamed), (topics.Instruments, topics.NamesInstruments));
    }

    private static KafkaSettings Load(string keys) => Configs.Load($"kafka: {{ {keys} }}\nsymbols: [A]\nbar: 1m\nbooks: {{}}").Kafka;
}
