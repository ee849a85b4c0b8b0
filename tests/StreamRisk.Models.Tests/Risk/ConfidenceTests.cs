using StreamRisk.Models.Risk;

namespace StreamRisk.Models.Tests.Risk;

public class ConfidenceTests
{
    [Fact]
    public void The_tail_of_99_percent_is_exactly_one_percent() => Assert.Equal(0.01, Confidence.Of(0.99).Tail);

    [Theory]
    [InlineData(0.01)]
    [InlineData(99)]
    [InlineData(double.NaN)]
    public void A_tail_or_a_percentage_is_no_confidence(double level) => Assert.Throws<ArgumentOutOfRangeException>(() => Confidence.Of(level));
}
