using OrleansLifetime.Numerics.Summaries;

namespace OrleansLifetime.Numerics.Tests;

public class OrderStatisticsTests
{
    [Fact]
    public void Ranks_asked_in_any_order_are_those_of_a_sort()
    {
        var random = new Random(5);
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0.5];
        for (var trial = 0; trial < 300; trial++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(1, 150)).Select(_ => random.Next(5) == 0 ? odd[random.Next(odd.Length)] : random.NextDouble())];
            double[] sorted = [.. values.Where(value => !double.IsNaN(value)).Order()];
            var statistics = new OrderStatistics(values);

            Assert.Equal(sorted.Length, statistics.Count);
            Assert.All(Enumerable.Range(0, sorted.Length).OrderBy(_ => random.Next()), rank => Assert.Equal(sorted[rank], statistics[rank]));
        }
    }
}
