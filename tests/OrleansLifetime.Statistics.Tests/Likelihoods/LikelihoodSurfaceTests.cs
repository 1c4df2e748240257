using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Tests.Likelihoods;

public class LikelihoodSurfaceTests
{
    private static readonly Box Wide = new([-5, -5], [5, 10]);

    [Theory]
    [InlineData(40)]
    [InlineData(1500)]
    public void Every_kind_of_row_gives_the_textbook_term_and_its_derivatives(int rows)
    {
        var data = MixedRows(rows);
        double Textbook(double logShape, double logScale)
        {
            var law = new Weibull(Math.Exp(logShape), Math.Exp(logScale));
            double Cdf(double x) => x > 0 ? 1 - Math.Exp(-Math.Pow(x / law.Scale, law.Shape)) : 0;
            return data.Rows.ToArray().Sum(row => row.Count * (
                (row.Left == row.Right ? law.DensityLn(row.Left) : Math.Log(Cdf(row.Right) - Cdf(Math.Max(row.Left, row.Entry)))) - Math.Log(1 - Cdf(row.Entry))));
        }

        const double h = 1e-4;
        var surface = new LikelihoodSurface(WeibullLaw(), [], data);
        var shape = surface.Shape([0.3, 0.8]);
        Assert.Equal(Textbook(0.3, 0.8), shape.Value, 1e-8);
        Assert.Equal(Textbook(0.3, 0.8), surface.Value([0.3, 0.8]), 1e-8);
        Assert.Equal((Textbook(0.3 + h, 0.8) - Textbook(0.3 - h, 0.8)) / (2 * h), shape.Gradient[0], 1e-4);
        var mixed = Textbook(0.3 + h, 0.8 + h) - Textbook(0.3 + h, 0.8 - h) - Textbook(0.3 - h, 0.8 + h) + Textbook(0.3 - h, 0.8 - h);
        Assert.Equal(mixed / (4 * h * h), shape.Hessian[1], 1e-2);
    }

    [Fact]
    public void The_swarm_and_Newton_reach_the_maximum_that_R_finds_for_five_failures_among_105_units()
    {
        var data = new LifetimeData([.. Enumerable.Range(1, 5).Select(time => Observation.Exact(time)), Observation.RightCensored(6, 100)]);
        var surface = new LikelihoodSurface(WeibullLaw(), [], data);
        var cancellation = TestContext.Current.CancellationToken;
        var leaders = surface.SwarmLeaders(Wide, new SwarmOptions(), RandomKey.FromSeed(1), 20, 0.5, cancellation);
        Assert.All(surface.Climb(leaders, _ => Wide, ClimbLimits.Default, cancellation), summit =>
        {
            Assert.Equal(-28.9703384, summit.Value, 1e-6);
            Assert.Equal(1.215545, Math.Exp(summit.Point[0]), 1e-4);
        });
    }

    private static SearchLaw WeibullLaw()
    {
        var (logShape, logScale, logX) = (Expr.Variable("z0"), Expr.Variable("z1"), Expr.Log(SearchLaw.X));
        var logHazard = Expr.Exp(logShape) * (logX - logScale);
        var logSurvival = -Expr.Exp(logHazard);
        return new SearchLaw([logShape, logScale], [], logShape - logX + logHazard + logSurvival, Expr.Log(-Expr.Expm1(logSurvival)), logSurvival, 0);
    }

    private static LifetimeData MixedRows(int count)
    {
        var random = RandomKey.FromSeed(count).Open();
        return new LifetimeData([.. Enumerable.Range(0, count).Select(i =>
        {
            var time = 0.1 + (i % 7 == 0 ? 1 : 5 * random.NextUniform());
            var row = (i % 5) switch
            {
                0 => Observation.Exact(time),
                1 => Observation.RightCensored(time),
                2 => Observation.LeftCensored(time),
                3 => new Observation(time, time + random.NextUniform()),
                _ => new Observation(0, time),
            };
            return row with { Count = 1 + random.NextIndex(3), Entry = i % 3 == 0 ? time / 2 : double.NegativeInfinity };
        })]);
    }
}
