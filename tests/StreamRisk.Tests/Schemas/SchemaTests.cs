using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using NJsonSchema;
using StreamRisk.Client;
using StreamRisk.Configuration;
using StreamRisk.Contracts;
using StreamRisk.Tests.Deployment;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Schemas;

public class SchemaTests
{
    [Theory]
    [InlineData("forecast", typeof(Forecast))]
    [InlineData("breach", typeof(Breach))]
    [InlineData("model-fit", typeof(ModelFit))]
    [InlineData("reject", typeof(Reject))]
    public void A_schema_has_exactly_the_fields_of_its_message(string name, Type message) =>
        Assert.Equal(Fields(message).Order(), Fields(PublishedSchema.Load(name)).Order());

    [Theory]
    [InlineData("forecast")]
    [InlineData("breach")]
    [InlineData("model-fit")]
    [InlineData("reject")]
    [InlineData("tick")]
    [InlineData("position")]
    [InlineData("corporate-action")]
    [InlineData("instrument")]
    public void The_examples_of_a_schema_pass_it_and_an_empty_message_does_not(string name)
    {
        var schema = PublishedSchema.Load(name);
        Assert.Empty(JsonNode.Parse(PublishedSchema.Text(name))!["examples"]!.AsArray().SelectMany(example => schema.Faults(example!.ToJsonString())));
        Assert.NotEmpty(schema.Faults("{}"));
    }

    [Fact]
    public void The_tick_schema_allows_each_sample_that_is_a_tick()
    {
        var schema = PublishedSchema.Load("tick");
        var ticks = File.ReadLines(Repository.Shared("inputs/messages.jsonl")).Select(line => JsonNode.Parse(line)!)
            .Where(sample => (string?)sample["format"] == "streamrisk" && sample["expect"] is JsonArray).ToList();
        schema.AllowAdditionalProperties = true;
        Assert.NotEmpty(ticks);
        Assert.Empty(ticks.SelectMany(sample => schema.Faults((string)sample["message"]!)));
    }

    [Fact]
    public void AsyncApi_names_the_default_topics()
    {
        var topics = new TopicNames();
        Assert.Equal(
            ["ticks", topics.Positions, topics.Actions, topics.Instruments, topics.Forecasts, topics.Breaches, topics.Models, topics.Rejects],
            Yaml.File("docs/schemas/asyncapi.yaml")["channels"].Values.Select(channel => channel["address"].Text));
    }

    [Fact]
    public void The_client_reads_the_default_topics()
    {
        var (monitor, client) = (new TopicNames(), new SubscriberOptions());
        Assert.Equal(
            (monitor.Forecasts, monitor.Breaches, monitor.Models, monitor.Rejects),
            (client.ForecastsTopic, client.BreachesTopic, client.ModelsTopic, client.RejectsTopic));
    }

    private static IEnumerable<string> Fields(Type type) =>
        type.IsGenericType && type.IsAssignableTo(typeof(IEnumerable)) ? Fields(type.GenericTypeArguments[^1])
        : type.Assembly != typeof(Forecast).Assembly ? []
        : type.GetProperties().SelectMany(property => Under(JsonNamingPolicy.CamelCase.ConvertName(property.Name), Fields(property.PropertyType)));

    private static IEnumerable<string> Fields(JsonSchema schema) => (schema.Item ?? schema.AdditionalPropertiesSchema) is { } element
        ? Fields(element)
        : schema.ActualSchema.Properties.SelectMany(property => Under(property.Key, Fields(property.Value)));

    private static IEnumerable<string> Under(string name, IEnumerable<string> fields) => [name, .. fields.Select(field => $"{name}.{field}")];
}
