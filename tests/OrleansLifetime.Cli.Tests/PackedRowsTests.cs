using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli.Tests;

public sealed class PackedRowsTests
{
    [Fact]
    public void Weights_and_truncation_reach_the_cluster()
    {
        Observation[] rows = [new(2, 2, 3, 1, 0.25, 9), new(2, 5, SeenBy: 6),
            new(4, double.PositiveInfinity, Weight: 7), Observation.LeftCensored(3)];

        var unpacked = PackedRows.Read(
            PackedRows.Write(new LifetimeData(rows)), ModelCatalogue.BuiltIn.Resolve("weibull"));

        Assert.Equal(rows, unpacked.Rows.ToArray());
    }
}
