using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class DescriptionTests
{
    // Table IV of Marinho et al. (2019), and Table 2 of the ELG paper.
    [Theory]
    [InlineData("reactor-pumps", 1.5779, 0.6140, 0.5, 3.7275, 1.3643, 0.5445)]
    [InlineData("glass-fibres", 1.5068, 1.5900, 1.7, 0.1051, -0.8999, 0.9238)]
    public void The_papers_descriptive_tables_are_reproduced(string name, params double[] printed)
    {
        var described = Example(name);
        var sample = described.Complete!;

        double[] found = [sample.Mean, described.Quantile(0.5), described.Mode!.Value, Math.Pow(sample.StandardDeviation, 2), sample.Skewness, sample.ExcessKurtosis];

        Assert.Equal(printed, found.Select(value => Math.Round(value, 4)));
    }

    [Theory]
    [InlineData("reactor-pumps", "Decreasing")]
    [InlineData("glass-fibres", "Increasing")]
    [InlineData("aarset", "Bathtub")]
    [InlineData("sylwia", "Bathtub")]
    public void The_TTT_curve_suggests_what_the_papers_read_from_it(string name, string shape) => Assert.Equal(shape, Example(name).Ttt!.Shape.ToString());

    [Fact]
    public void Ideal_samples_suggest_their_own_hazard()
    {
        static SuggestedHazard ShapeOf(Func<double, double> quantile) =>
            TotalTimeOnTest.Of(LifetimeData.Complete(Enumerable.Range(0, 2000).Select(i => quantile((i + 0.5) / 2000))))!.Shape;

        Assert.Equal(SuggestedHazard.Constant, ShapeOf(p => -Math.Log(1 - p)));
        Assert.Equal(SuggestedHazard.Increasing, ShapeOf(p => Math.Sqrt(-Math.Log(1 - p))));
        Assert.Equal(SuggestedHazard.Decreasing, ShapeOf(p => Math.Pow(-Math.Log(1 - p), 2)));
        Assert.Equal(SuggestedHazard.UpsideDownBathtub, ShapeOf(p => Math.Sqrt(p / (1 - p))));
    }

    [Theory]
    [InlineData("time\n1\n2\n5\n", 3 / 8.0, 5 / 8.0)]
    [InlineData("entry,time\n0,1\n0,3+\n2,4\n0,6\n", 3 / 12.0, 10 / 12.0)]
    public void Time_on_test_is_the_time_spent_at_risk(string text, double first, double second) =>
        Assert.Equal([new(1 / 3.0, first), new(2 / 3.0, second), new TttPoint(1, 1)], new Description(Files.Read(text).Groups[0]).Ttt!.Points);

    [Fact]
    public void The_kernel_density_and_histogram_match_R()
    {
        var described = Example("glass-fibres");
        var density = described.Density!;

        // h <- sd(x) * (4 / (3 * 63))^0.2; mean(dnorm((min(x) + max(x)) / 2 + (diff(range(x)) + 6 * h) / 510, x, h)); hist(x)$counts
        Assert.Equal(0.1499108860351, density.Bandwidth, 1e-11);
        Assert.Equal(0.958026277511, density.Points[128].Density, 1e-10);
        Assert.Equal([1, 2, 3, 3, 8, 16, 22, 6, 1, 1], described.Bins.Select(bin => bin.Count));
    }

    [Fact]
    public void A_count_stands_for_repeated_rows()
    {
        var counted = new Description(Files.Read("time,count\n4,1\n1,3\n2,2\n").Groups[0]);
        var repeated = new Description(Files.Read("1, 1, 1, 2, 2, 4").Groups[0]);

        Assert.Equal((11 / 6.0, 1.5), (Math.Round(counted.Complete!.Mean * 6, 12) / 6, counted.Quantile(0.5)));
        Assert.Equal(repeated.Complete!.Skewness, counted.Complete.Skewness);
        Assert.Equal(repeated.Ttt!.Points, counted.Ttt!.Points);
    }

    [Fact]
    public void Censored_data_have_no_moments() => Assert.Null(new Description(Files.Read("1\n2\n3+\n").Groups[0]).Complete);

    private static Description Example(string name) => new(DataReader.Read(Repository.PathOf($"examples/data/{name}.csv")).Groups[0]);
}
