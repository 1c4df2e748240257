using MathNet.Numerics.Distributions;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// A model with a value for each parameter. Moments come from numerical integration; one that does not exist is infinite or NaN.
/// Everything but sampling is thread-safe.
/// </summary>
public sealed class Distribution : IContinuousDistribution
{
    private readonly double[] values;
    private QuantileTable? quantileTable;

    /// <summary>Takes the values in the model's order, unchecked and uncopied.</summary>
    internal Distribution(Model model, double[] values) => (Model, this.values) = (model, values);

    /// <summary>The family.</summary>
    public Model Model { get; }

    /// <summary>The values of the model's parameters, in their order.</summary>
    public IReadOnlyList<double> Parameters => values;

    /// <summary>The generator that sampling draws from. Set a seeded one for repeatable samples.</summary>
    public Random RandomSource
    {
        get => field ?? Random.Shared;
        set;
    }

    /// <summary>The lower end of the support.</summary>
    public double Minimum => Model.Evaluator.EndsAt(values).Lower;

    /// <summary>The upper end of the support.</summary>
    public double Maximum => Model.Evaluator.EndsAt(values).Upper;

    /// <summary>The share of units that never fail, which is 0 unless the law is defective. Their lifetimes are infinite.</summary>
    public double ShareNeverFailing => Portable.Exp(Model.Evaluator.LogNeverFailing(values));

    /// <summary>The quantile among the units that fail, which is finite for a defective law too.</summary>
    internal double QuantileOfFailures(double level) => Quantile(level * (1 - ShareNeverFailing));

    /// <summary>The mean.</summary>
    public double Mean => RawMoment(1);

    /// <summary>The variance.</summary>
    public double Variance => Moments.Of(this).Variance;

    /// <summary>The standard deviation.</summary>
    public double StdDev => Math.Sqrt(Variance);

    /// <summary>The skewness.</summary>
    public double Skewness => Moments.Of(this).Skewness;

    /// <summary>The excess kurtosis, which is 0 for a normal law.</summary>
    public double Kurtosis => Moments.Of(this).Kurtosis;

    /// <summary>The differential entropy, in nats.</summary>
    public double Entropy => Moments.Entropy(this);

    /// <summary>The median.</summary>
    public double Median => Quantile(0.5);

    /// <summary>The highest mode.</summary>
    public double Mode => Shapes.Modes(this).OrderByDescending(DensityLn).FirstOrDefault(double.NaN);

    internal ReadOnlySpan<double> Values => values;

    /// <summary>Under a regression, the law in the middle of the design; otherwise this one.</summary>
    internal Distribution Central => Model.Regression?.CentralLaw(values) ?? this;

    /// <summary>The density at <paramref name="x"/>.</summary>
    public double Density(double x) => Portable.Exp(DensityLn(x));

    /// <summary>The logarithm of the density.</summary>
    public double DensityLn(double x) => Model.Evaluator.Evaluate(ModelFunction.LogPdf, values, x);

    /// <summary>P(X ≤ x).</summary>
    public double CumulativeDistribution(double x) => Portable.Exp(CumulativeDistributionLn(x));

    /// <summary>log P(X ≤ x), accurate in both tails.</summary>
    public double CumulativeDistributionLn(double x) => IntegratedTails(x)?.LogCdf ?? Model.Evaluator.Evaluate(ModelFunction.LogCdf, values, x);

    /// <summary>P(X &gt; x).</summary>
    public double Survival(double x) => Portable.Exp(SurvivalLn(x));

    /// <summary>log P(X &gt; x), accurate in both tails.</summary>
    public double SurvivalLn(double x) => IntegratedTails(x)?.LogSurvival ?? Model.Evaluator.Evaluate(ModelFunction.LogSurvival, values, x);

    /// <summary>The density over the survival probability.</summary>
    public double Hazard(double x) =>
        Portable.Exp(IntegratedTails(x) is { } tails ? DensityLn(x) - tails.LogSurvival : Model.Evaluator.Evaluate(ModelFunction.LogHazard, values, x));

    /// <summary>The x for which P(X ≤ x) is <paramref name="p"/>; NaN if that is no probability.</summary>
    public double Quantile(double p) => Model.Evaluator.Evaluate(ModelFunction.Quantile, values, p);

    /// <summary>E[X^r]. On the real line the order must be whole.</summary>
    public double RawMoment(double r) => Moments.Raw(Model, values, r);

    /// <summary>Draws one value.</summary>
    public double Sample() => Quantile(NextLevel());

    /// <summary>Fills an array with draws.</summary>
    public void Samples(double[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = NextLevel();
        }

        Quantiles(values, values);
    }

    /// <summary>An endless sequence of draws.</summary>
    public IEnumerable<double> Samples()
    {
        while (true)
        {
            yield return Sample();
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Model.Name} with {string.Join(", ", Model.Parameters.Select((parameter, i) => $"{parameter.Name} = {NumberText.Brief(values[i], 6)}"))}";

    /// <summary>Evaluates in bulk; the inputs and results may be the same span.</summary>
    internal void Evaluate(ModelFunction function, ReadOnlySpan<double> inputs, Span<double> results) => Model.Evaluator.Evaluate(function, values, inputs, results);

    internal void LogDensities(ReadOnlySpan<double> times, Span<double> results) => Evaluate(ModelFunction.LogPdf, times, results);

    internal void LogCdfs(ReadOnlySpan<double> times, Span<double> results) => Evaluate(ModelFunction.LogCdf, times, results);

    internal void LogSurvivals(ReadOnlySpan<double> times, Span<double> results) => Evaluate(ModelFunction.LogSurvival, times, results);

    internal void Quantiles(ReadOnlySpan<double> levels, Span<double> results) => Evaluate(ModelFunction.Quantile, levels, results);

    internal void QuantilesOfLogSurvival(ReadOnlySpan<double> logSurvivals, Span<double> results) => Evaluate(ModelFunction.QuantileOfLogSurvival, logSurvivals, results);

    /// <summary>Turns log survivals into times in place, by the quickest way that keeps ten digits of their probabilities.</summary>
    internal void Invert(Span<double> logSurvivals)
    {
        if (Model.Evaluator.HasClosedQuantile)
        {
            QuantilesOfLogSurvival(logSurvivals, logSurvivals);
        }
        else
        {
            (quantileTable ??= new QuantileTable(this)).ToTimes(logSurvivals);
        }
    }

    /// <summary>Draws by inversion, one uniform for each value.</summary>
    internal void Sample(ref RandomSource random, Span<double> results)
    {
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = random.NextUniform();
        }

        Quantiles(results, results);
    }

    /// <summary>Where a formula such as 1 − (1 + x)·exp(−x) loses its digits, the density still has them. Null anywhere else.</summary>
    private (double LogCdf, double LogSurvival)? IntegratedTails(double x)
    {
        var error = Model.Evaluator.TailError(values, x);
        double Size(ModelFunction function) => Math.Abs(Model.Evaluator.Evaluate(function, values, x));
        if (Model.IsNumerical || Model.IsDefective || error < 1e-11 || error < 1e-13 * (Size(ModelFunction.LogCdf) + Size(ModelFunction.LogSurvival)) || !double.IsFinite(DensityLn(x)))
        {
            return null;
        }

        var lower = x < Median;
        var small = lower ? Expectation.Log(this, _ => 0, to: x) : Expectation.Log(this, _ => 0, from: x);
        var large = Portable.Log1p(-Portable.Exp(small));
        return lower ? (small, large) : (large, small);
    }

    private double NextLevel() => Math.Max(RandomSource.NextDouble(), 1e-17);
}
