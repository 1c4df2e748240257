using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation;

/// <summary>Fits any model to any sample, with no starting values. The result depends on its arguments alone.</summary>
internal static class Fitter
{
    // The search's tolerances are heights in log-likelihood, which much lighter weights would flatten.
    private const double LeastMeanWeight = 0.5;

    // A law with less than this in the data's window has run out of it. Its terms are then small differences of large
    // logarithms.
    private const double LeastShareInWindow = 1e-3;

    /// <exception cref="InputException">The options do not suit the model or the data.</exception>
    public static FitResult Fit(Model model, LifetimeData data, FitOptions options, CancellationToken cancellation = default)
    {
        if ((options.Estimator.WhyNotFor(model) ?? options.Estimator.WhyNotFor(data)) is { } unsuited)
        {
            throw new InputException(unsuited);
        }

        var summary = data.Summarise();
        if (summary.MeanWeight < LeastMeanWeight)
        {
            return Fit(model, data.WithWeightsTimes(1 / summary.MeanWeight), options, cancellation)
                .WithWeightsTimes(summary.MeanWeight, data);
        }

        options = options.For(model);
        var space = new ParameterSpace(model, options, data);
        if (summary.Units == summary.RightCensored && space.Dimension > 0)
        {
            return WithoutEstimate(space, data, options, FitWarnings.NoFailure(space));
        }

        if ((FitWarnings.OutsideSupport(model, data) ?? FitWarnings.TooFewRanks(space, data)) is { } reason)
        {
            return WithoutEstimate(space, data, options, reason);
        }

        return options.Estimator == Estimator.Moments && space.Dimension > 0
            ? MomentFitter.Fit(space, data, options, cancellation)
            : Maximise(space, data, options, landscape => GlobalSearch.Run(landscape, options), cancellation);
    }

    /// <summary>Compiles what a fit to exact failures will need, so that the data can be read meanwhile.</summary>
    public static void Compile(Model model, FitOptions options)
    {
        var space = new ParameterSpace(model, options, LifetimeData.Complete([1]));
        if (space.Dimension > 0)
        {
            var density = TermKernels.Of(space.Law, space.Law.UsualKind);
            _ = (density.Value, NewtonStep.For(space.Dimension, Precision.Double), density.Jet(Precision.Double, probed: false), density.Pointwise);
        }
    }

    /// <summary>Fits a resample as the original was fitted, from this rung of the search.</summary>
    public static FitResult Refit(FitResult original, LifetimeData data, SearchEffort effort, CancellationToken cancellation = default) =>
        Fit(original.Model, data, original.Options with { Effort = effort }, cancellation);

    /// <summary>The fit at a summit that is known to be the best, but whose derivatives alone do not show what it is.</summary>
    public static FitResult At(Summit summit, ParameterSpace space, LifetimeData data, FitOptions options, CancellationToken cancellation) =>
        Maximise(space, data, options, landscape => new Findings(landscape, [summit]) { Lead = double.PositiveInfinity }, cancellation);

    public static FitResult WithoutEstimate(ParameterSpace space, LifetimeData data, FitOptions options, string reason) => new()
    {
        Space = space,
        Data = data,
        Options = options,
        Status = FitStatus.NoMaximum,
        Parameters = [.. space.Model.Parameters.Select(_ => double.NaN)],
        LogLikelihood = double.NaN,
        Warnings = [reason],
    };

    /// <summary>Climbs stall where an end that follows several parameters meets a failure, and their peaks say nothing.</summary>
    private static List<Peak> WithAnyAtEnd(List<Peak> peaks, Landscape landscape, FitOptions options) =>
        peaks is [{ Status: not FitStatus.Converged } stalled, ..]
        && landscape is { Space.HasMovingEnds: true, Sample.Failures: not null }
        && (landscape.Space.Gaps is not null || Anchor.FollowSeveral(landscape.Space.Model, options))
        && EndClimb.From(landscape, stalled.Point) is { } atEnd
        && (stalled.SpikeTime is not null || atEnd.Value > stalled.Value - Tolerances.SameHeight)
            ? [atEnd, .. peaks.Where(peak => peak.Status == FitStatus.Converged)]
            : peaks;

    private static FitResult Maximise(
        ParameterSpace space, LifetimeData data, FitOptions options, Func<Landscape, Findings> search, CancellationToken cancellation)
    {
        var rows = options.Estimator == Estimator.Mps ? Spacings.Rows(data) : data;
        var landscape = Landscape.Of(space, data, cancellation);
        var findings = space.Dimension == 0 ? null : search(landscape);
        var peaks = findings?.Maxima ?? [new Peak([], landscape.Objective.Value([]), []) { Covariance = [] }];
        peaks = WithAnyAtEnd(peaks, landscape, options);
        if (!options.Estimator.IsRanked() && (findings?.Spike ?? peaks.FirstOrDefault()) is { } peak && PointMass.Explaining(rows) is { } mass && mass.Attracts(peak, rows))
        {
            return WithoutEstimate(space, data, options, FitWarnings.Collapse(space, data, peak, mass));
        }

        if (peaks.Count == 0 || !double.IsFinite(peaks[0].Value))
        {
            return WithoutEstimate(space, data, options, FitWarnings.NowhereFinite(space));
        }

        // Far out on a ridge the rounding of the parameters matters, so the likelihood is taken at the numbers reported.
        var parameters = space.ToParameters(peaks[0].Point);
        if (!peaks[0].Has(CourseKind.RunsOff) && BaselineReach.Fault(space, parameters) is { } outOfReach)
        {
            return WithoutEstimate(space, data, options, $"No estimate can be given, because {outOfReach}");
        }

        var hasEscaped = peaks[0].Has(CourseKind.RunsOff) && Window.Of(data) is { Truncates: true } window
            && !(new TruncatedLaw(new Distribution(space.Model, parameters).Central, window).Share >= LeastShareInWindow);
        if (hasEscaped && data.Rows.ToArray().All(row => row.Right == row.SeenBy))
        {
            return WithoutEstimate(space, data, options, FitWarnings.AllAtSeenBy);
        }

        // Which parameters run off with such a law cannot be told for sure, so none gets a standard error.
        peaks = hasEscaped ? [peaks[0] with { Covariance = null }, .. peaks.Skip(1)] : peaks;
        var isLikelihood = options.Estimator is Estimator.Mle or Estimator.Moments;
        var logLikelihood = !isLikelihood ? Likelihood.At(space, parameters, data)
            : peaks[0].Unfinished || peaks[0].Has(CourseKind.RunsOff) ? landscape.WithoutReach().Objective.Value(space.ToPoint(parameters))
            : peaks[0].Value;
        return new FitResult
        {
            Space = space,
            Data = data,
            Options = options,
            Status = peaks[0].Status,
            Parameters = parameters,
            LogLikelihood = logLikelihood,
            Peaks = peaks,
            Surface = landscape.Sample,
            IsUnbounded = findings?.Spike is not null,
            Lead = findings?.Lead ?? double.PositiveInfinity,
            Warnings = [.. FitWarnings.For(space, peaks, findings?.Spike, findings?.OutOfReach?.Value, hasEscaped)],
        };
    }
}
