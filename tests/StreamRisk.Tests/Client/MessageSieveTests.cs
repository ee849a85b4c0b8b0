using System.Text;
using CsCheck;
using StreamRisk.Client;
using StreamRisk.Contracts;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Client;

public class MessageSieveTests
{
    internal static string BreachJson(string id, string more = "") =>
        $$"""{"schema":1,"id":"{{id}}","kind":"limit","state":"opened","universe":"u","book":"b","time":"2024-03-05T14:30:00Z"{{more}}}""";

    [Fact]
    public void Each_id_passes_once_in_the_order_of_its_first_coming() => Gen.Int[0, 20].Array.ForAll(
        ids =>
        {
            var sieve = new MessageSieve<Breach>(remembered: 21);
            Assert.Equal(ids.Distinct().Select(id => $"{id}"), ids.Select(id => Pass(sieve, BreachJson($"{id}"))?.Id).OfType<string>());
        });

    [Fact]
    public void Only_the_latest_ids_are_remembered()
    {
        var sieve = new MessageSieve<Breach>(remembered: 2);
        Assert.Equal("abc-a", string.Concat("abcba".Select(id => Pass(sieve, BreachJson($"{id}"))?.Id ?? "-")));
    }

    [Fact]
    public void Unknown_fields_are_ignored() =>
        Assert.Equal(5.5, Pass(new(1), BreachJson("a", ""","desk":{"floor":[3]},"observed":5.5"""))?.Observed);

    [Fact]
    public void An_unreadable_message_does_not_use_up_its_id()
    {
        var sieve = new MessageSieve<Breach>(remembered: 2);
        Assert.Null(Pass(sieve, BreachJson("a", ""","observed":"much" """)));
        Assert.NotNull(Pass(sieve, BreachJson("a")));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("{oops")]
    [InlineData("null")]
    [InlineData("[1]")]
    [InlineData("""{"schema":1,"id":null}""")]
    [InlineData("""{"schema":1,"id":"a"}""")]
    public void What_is_no_such_message_has_a_fault(string? text)
    {
        Assert.Null(new MessageSieve<Breach>(1).Pass(text is null ? null : Encoding.UTF8.GetBytes(text), out var fault));
        Assert.NotNull(fault);
    }

    [Fact]
    public void A_later_schema_is_not_guessed_at()
    {
        var later = BreachJson("a").Replace("\"schema\":1", "\"schema\":2", StringComparison.Ordinal);
        Assert.Null(new MessageSieve<Breach>(1).Pass(Encoding.UTF8.GetBytes(later), out var fault));
        Assert.Contains("schema 2", fault, StringComparison.Ordinal);
    }

    private static Breach? Pass(MessageSieve<Breach> sieve, string json) => sieve.Pass(Encoding.UTF8.GetBytes(json), out _);
}
