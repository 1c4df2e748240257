using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Fitting;

/// <summary>A model fitted as <c>lifetime fit</c> fits it, by maximum likelihood unless <see cref="By"/> names another estimator. No starting values are needed, and no seed changes it.</summary>
public sealed class ModelFit
{
    private readonly AnalysisRequest request;
    private readonly FitResult fit;

    private ModelFit(AnalysisRequest request, CancellationToken cancellation) => (this.request, fit) = (request, new Analyser(null, cancellation).Fit(request));

    /// <summary>What kind of answer this is. Read it before the estimates.</summary>
    public FitStatus Status => fit.Status;

    /// <summary>The fitted distribution; null if no estimate exists.</summary>
    public Distribution? Distribution => fit.HasEstimate ? new(fit.Model, fit.Parameters) : null;

    /// <summary>The estimates by parameter name; NaN if none exists.</summary>
    public IReadOnlyDictionary<string, double> Estimates => field ??= ByName(fit.Parameters);

    /// <summary>From the observed information; NaN for a parameter that the data do not determine, and for an estimator on ranks.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors => field ??= ByName(fit.StandardErrors());

    /// <summary>The log-likelihood at the estimates.</summary>
    public double LogLikelihood => fit.LogLikelihood;

    /// <summary>Why the status is not <see cref="FitStatus.Converged"/>, and anything else doubtful.</summary>
    public IReadOnlyList<string> Warnings => field ??= new AnalysisResult(request, fit, []).Warnings;

    /// <summary>Fits failure times, with the running times of any units that have not failed.</summary>
    /// <exception cref="InputException">There are no times, or one is outside the model's support.</exception>
    public static ModelFit Of(Model model, IEnumerable<double> failures, IEnumerable<double>? survivors = null, long seed = 1, CancellationToken cancellation = default) =>
        OfIntervals(model, failures.Select(time => (time, time)).Concat((survivors ?? []).Select(time => (time, double.PositiveInfinity))), seed, cancellation);

    /// <summary>Fits units that each failed between two times. Equal times are an exact failure, and an unknown end is infinite.</summary>
    /// <exception cref="InputException">There are no units, or an interval is reversed or outside the model's support.</exception>
    public static ModelFit OfIntervals(Model model, IEnumerable<(double Left, double Right)> units, long seed = 1,
        CancellationToken cancellation = default) =>
        OfRows(model, units.Select(unit => new LifetimeRow(unit.Left, unit.Right)), cancellation);

    /// <summary>Fits rows that may also have counts, weights and truncation.</summary>
    /// <exception cref="InputException">There are no rows, or one contradicts itself or the model's
    /// support.</exception>
    public static ModelFit OfRows(Model model, IEnumerable<LifetimeRow> rows, CancellationToken cancellation = default) =>
        By(Estimator.Mle, model, rows, cancellation);

    /// <summary>Fits rows by any estimator. A failure at t is a row from t to t.</summary>
    /// <exception cref="InputException">There are no rows, or they or the model do not suit the estimator.</exception>
    public static ModelFit By(Estimator estimator, Model model, IEnumerable<LifetimeRow> rows, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var options = new FitOptions { Estimator = Enum.IsDefined(estimator) ? estimator : throw new ArgumentOutOfRangeException(nameof(estimator)) };
        Observation[] checkedRows = [.. rows.Select((row, index) => row.For(model, index + 1))];
        NearTies.Merge(checkedRows);
        var data = new LifetimeData(checkedRows);
        return data.Summarise().Size switch
        {
            0 => throw new InputException("There are no times to fit."),
            > Observation.MostUnits =>
                throw new InputException(
                    $"The counts times the weights sum to over {NumberText.Count(Observation.MostUnits)}."),
            _ => new(new AnalysisRequest(model, data, options, new IntervalOptions([], []),
                RandomKey.FromSeed(1)), cancellation),
        };
    }

    /// <summary>A two-sided profile-likelihood interval. A side that the data leave open ends at the end of the target's range.</summary>
    /// <remarks>Where the search gives out before it finds a limit, that side too ends at the end of the range.</remarks>
    /// <param name="target">A parameter's name, <c>mean</c>, <c>quantile(0.1)</c>, <c>survival(720)</c> or <c>hazard(720)</c>.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">The target is unknown, the level is not between 0 and 1, or the estimator has no profile.</exception>
    public (double Lower, double Upper) ProfileInterval(string target, double level = 0.95, CancellationToken cancellation = default) =>
        Interval(IntervalMethod.Profile, target, level, request, cancellation);

    /// <summary>A two-sided percentile interval from resamples of the rows, each fitted by the same estimator.</summary>
    /// <param name="target">As for <see cref="ProfileInterval"/>.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="resamples">How many to draw.</param>
    /// <param name="seed">The same one gives the limits of <c>lifetime fit --interval percentile</c>.</param>
    /// <param name="cancellation">Stops the refits.</param>
    /// <exception cref="InputException">The target is unknown, or the level or the resamples do not suit each other.</exception>
    public (double Lower, double Upper) PercentileInterval(
        string target, double level = 0.95, int resamples = 999, long seed = 1, CancellationToken cancellation = default)
    {
        var bootstrap = resamples is >= 1 and <= BootstrapOptions.MaxResamples
            ? new BootstrapOptions { Outer = resamples }
            : throw new InputException($"There are {resamples} resamples, but must be from 1 to {BootstrapOptions.MaxResamples}.");
        var seeded = request with { Key = RandomKey.FromSeed(seed), Intervals = request.Intervals with { Bootstrap = bootstrap } };
        return Interval(IntervalMethod.Named("percentile")!, target, level, seeded, cancellation);
    }

    private (double Lower, double Upper) Interval(IntervalMethod method, string target, double level, AnalysisRequest asked, CancellationToken cancellation)
    {
        if (level is not (> 0 and < 1))
        {
            throw new InputException($"The level is {NumberText.Exact(level)}, but must be between 0 and 1, as 0.95 is.");
        }

        var wanted = asked.Intervals with { Targets = [Target.Parse(target, fit.Model)], Methods = [method], Level = level };
        if ((method.WhyNotFor(fit.Options.Estimator) ?? wanted.WhyTooFew) is { } reason)
        {
            throw new InputException(reason);
        }

        var result = new Analyser(null, cancellation).Conclude(asked with { Intervals = wanted }, fit);
        static double End(Limit limit, double ofRange) => limit.Kind == LimitKind.Unresolved ? ofRange : limit.Value;
        return result.Targets is [{ Intervals: [var interval] }]
            ? (End(interval.Lower, wanted.Targets[0].Lower), End(interval.Upper, wanted.Targets[0].Upper))
            : (double.NaN, double.NaN);
    }

    private Dictionary<string, double> ByName(double[] values) => fit.Model.Parameters.Select(parameter => parameter.Name).Zip(values).ToDictionary();
}
