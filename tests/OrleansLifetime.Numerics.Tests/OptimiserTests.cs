using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Numerics.Tests;

public class OptimiserTests
{
    private static readonly SwarmOptions Patient = new() { VarianceTolerance = 0, Window = 100, MaxIterations = 2000 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_swarm_finds_the_Easom_minimum_with_the_papers_settings(int seed)
    {
        var paper = new SwarmOptions { Particles = 500, Inertia = 0.5, PersonalPull = 0.5, GlobalPull = 0.5, VarianceTolerance = 1e-12 };
        AssertAt([Math.PI, Math.PI], -1, ParticleSwarm.Minimize(Easom, [-10, -10], [10, 10], paper, seed), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_swarm_finds_the_minima_of_Easom_Rosenbrock_and_Rastrigin(int seed)
    {
        AssertAt([Math.PI, Math.PI], -1, ParticleSwarm.Minimize(Easom, [-100, -100], [100, 100], Patient, seed), 1e-4);
        AssertAt([1, 1], 0, ParticleSwarm.Minimize(Rosenbrock, [-5, -5], [10, 10], Patient, seed), 1e-4);
        AssertAt([0, 0, 0], 0, ParticleSwarm.Minimize(Rastrigin, [-5.12, -5.12, -5.12], [5.12, 5.12, 5.12], Patient, seed), 1e-4);
    }

    [Fact]
    public void The_swarm_stays_in_its_box_and_ranks_values_that_are_not_finite_worst()
    {
        static double Treacherous(ReadOnlySpan<double> x)
        {
            Assert.InRange(x[0], 0, 3);
            return x[0] < 1 ? double.NaN : x[0] < 2 ? double.NegativeInfinity : -x[0];
        }

        Assert.Equal([3.0], ParticleSwarm.Minimize(Treacherous, [0], [3]).Point);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void Newton_descends_the_Rosenbrock_valley(int dimension)
    {
        double[] Filled(double value) => [.. Enumerable.Repeat(value, dimension)];
        var found = BoundedNewton.Minimize(Rosenbrock, Filled(2.5), Filled(double.NegativeInfinity), Filled(double.PositiveInfinity));
        Assert.True(found.Converged);
        AssertAt(Filled(1), 0, found, 1e-4);
    }

    [Fact]
    public void Newton_ends_exactly_on_a_bound_that_holds_it()
    {
        // With x at most 0.3 the valley's floor y = x² is lowest at that bound.
        var found = BoundedNewton.Minimize(Rosenbrock, [-1.2, 1], [-2, -2], [0.3, 2]);
        Assert.Equal(0.3, found.Point[0]);
        AssertAt([0.3, 0.09], 0.49, found, 1e-6);
    }

    [Fact]
    public void Newton_reports_a_start_where_the_objective_is_not_finite()
    {
        var found = BoundedNewton.Minimize(x => Math.Sqrt(x[0]), [-1], [-2], [2]);
        Assert.False(found.Converged);
        Assert.Equal(double.PositiveInfinity, found.Value);
    }

    private static double Easom(ReadOnlySpan<double> x) =>
        -Math.Cos(x[0]) * Math.Cos(x[1]) * Math.Exp(-Math.Pow(x[0] - Math.PI, 2) - Math.Pow(x[1] - Math.PI, 2));

    private static double Rosenbrock(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        for (var i = 1; i < x.Length; i++)
        {
            sum += (100 * Math.Pow(x[i] - (x[i - 1] * x[i - 1]), 2)) + Math.Pow(1 - x[i - 1], 2);
        }

        return sum;
    }

    private static double Rastrigin(ReadOnlySpan<double> x) => x.ToArray().Sum(v => 10 + (v * v) - (10 * Math.Cos(2 * Math.PI * v)));

    private static void AssertAt(double[] point, double value, Minimum found, double tolerance)
    {
        Assert.All(point.Zip(found.Point), pair => Assert.Equal(pair.First, pair.Second, tolerance));
        Assert.Equal(value, found.Value, tolerance);
    }
}
