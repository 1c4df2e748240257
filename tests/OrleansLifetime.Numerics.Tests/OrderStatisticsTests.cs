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

    [Fact]
    public void A_selection_puts_at_each_rank_what_a_sort_does()
    {
        var random = new Random(6);
        for (var trial = 0; trial < 200; trial++)
        {
            var distinct = 1 << random.Next(20);
            double[] values = [.. Enumerable.Range(0, random.Next(1, 3000)).Select(_ => random.Next(50) == 0 ? double.PositiveInfinity : random.Next(distinct))];
            double[] sorted = [.. values.Order()];
            int[] ranks = [.. Enumerable.Range(0, 6).Select(_ => random.Next(values.Length)).Order()];

            Selection.Place(values, ranks);

            Assert.Equal(ranks.Select(rank => sorted[rank]), ranks.Select(rank => values[rank]));
            Assert.Equal(sorted, values.Order());
        }
    }
}
