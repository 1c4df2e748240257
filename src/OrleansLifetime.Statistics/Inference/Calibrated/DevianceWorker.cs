using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Profile;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// Draws samples from hypotheses and finds their deviances. One climb from θ(v) gives a lower bound of the constrained maximum,
/// and so an upper bound of the deviance. Only the few samples in which that could matter are then searched widely, and only
/// those that remain close to the observed deviance have their free maximum finished on exact sums. For one thread.
/// </summary>
internal sealed class DevianceWorker(DevianceSource source, Refitter refitter)
{
    // In the root of the deviance, this is well beyond the error of a rough refit.
    private const double Margin = 0.1;

    private const int MostRidges = 6;
    private const int MostResumptions = 8;

    private readonly DrawnSamples drawn = new(source.Plan);
    private readonly RefitBlock block = new() { Precise = source.Problem.IsReal || source.Fit.Space.IsRough, KeepsFits = source.Fit.Space.IsRough };
    private readonly RestrictedClimber climber = new(source.Problem);
    private readonly Restriction unrestricted = new(source.Fit.Space.Box);
    private readonly List<(Hypothesis Hypothesis, Restriction Restriction)> nulls = [];
    private readonly List<RandomKey> auditKeys = [];

    // For each sample in hand: its constrained maximum, and its free one if that has been finished here.
    private Summit?[] held = [];
    private Summit?[] free = [];

    public RefitTally Simulate(IEnumerable<Stage> stages, double[] statistics, bool[] areUnfinished, CancellationToken cancellation)
    {
        var chunk = ResampleLevel.ChunkSizeFor(source.Plan.Rows, isSimulated: true);
        var (tally, written) = (default(RefitTally), 0);
        void Flush()
        {
            var count = nulls.Count;
            tally += count == 0 ? default : Measure(statistics.AsSpan(written, count), areUnfinished.AsSpan(written, count), cancellation);
            written += count;
            drawn.Clear();
            nulls.Clear();
            auditKeys.Clear();
        }

        foreach (var (hypothesis, from, to) in stages)
        {
            var restriction = source.Axes[hypothesis.Target].Holding(hypothesis.Position);
            for (int first = from, count; first < to; first += count)
            {
                // Every hypothesis has the same random numbers, so that the threshold is smooth in v. Its audits are its own.
                count = Math.Min(to - first, chunk - nulls.Count);
                drawn.Draw(source.LawOf(hypothesis), source.Key.With("samples").Range(first, count), cancellation);
                auditKeys.AddRange(source.Key.With(BitConverter.DoubleToInt64Bits(hypothesis.Position)).Range(first, count));
                nulls.AddRange(Enumerable.Repeat((hypothesis, restriction), count));
                if (nulls.Count == chunk)
                {
                    Flush();
                }
            }
        }

        Flush();
        return tally;
    }

    /// <summary>A negative statistic rises as the deviance falls, so below a negative floor an upper bound of the deviance shows nothing.</summary>
    private static bool IsWellBelowFloor(double statistic, Hypothesis hypothesis) => hypothesis.Floor > 0 && Excess(statistic, hypothesis) < -Margin;

    /// <summary>How far a statistic lies above its hypothesis's floor, in the root.</summary>
    private static double Excess(double statistic, Hypothesis hypothesis) => Hypothesis.Root(statistic) - Hypothesis.Root(hypothesis.Floor);

    private RefitTally Measure(Span<double> statistics, Span<bool> areUnfinished, CancellationToken cancellation)
    {
        refitter.RefitSamples(drawn.Samples, [.. auditKeys], block, nulls.ConvertAll(each => each.Hypothesis.Point), cancellation);
        if (block.KeepsFits)
        {
            for (var i = 0; i < statistics.Length; i++)
            {
                (statistics[i], areUnfinished[i]) = block.Fits[i] is { } fit ? InOwnSpace(fit, nulls[i].Hypothesis, cancellation) : (double.NaN, false);
            }

            return new RefitTally(statistics.Length, statistics.Count(double.NaN), block.Audited, block.Improved);
        }

        climber.Reset(drawn.Samples);
        Ascent[] ascents = [.. nulls.Select((each, i) => new Ascent(i, i, each.Restriction, each.Hypothesis.Point))];
        (held, free) = (climber.Maximise(ascents, nulls.Count, RestrictedClimber.Rough, cancellation), new Summit?[nulls.Count]);

        List<int> doubtful = [.. Enumerable.Range(0, nulls.Count).Where(i => HasSupremum(i) && !IsWellBelowFloor(Statistic(i), nulls[i].Hypothesis))];
        var ridges = source.Ridges(cancellation).Take(MostRidges);
        foreach (var (i, summit) in Maximise(doubtful, i => nulls[i].Restriction, i => [held[i]?.Point, EstimateOf(i), .. ridges], cancellation))
        {
            held[i] = summit ?? held[i];
        }

        FinishClimbs(doubtful, cancellation);
        var close = doubtful.FindAll(i => !(Math.Abs(Excess(i)) > Margin) || held[i]?.Value > block.LogLikelihoods[i]);
        foreach (var (i, summit) in Maximise(close, _ => unrestricted, i => [EstimateOf(i) ?? nulls[i].Hypothesis.Point, held[i]?.Point], cancellation))
        {
            // A sample that had a search of its own may have its maximum where these climbs cannot follow.
            free[i] = summit?.Value < block.LogLikelihoods[i] - Tolerances.Miss ? null : summit;
        }

        for (var i = 0; i < statistics.Length; i++)
        {
            statistics[i] = Statistic(i);
            areUnfinished[i] = climber.StoppedShort(held[i]);
        }

        return new RefitTally(statistics.Length, statistics.Count(double.NaN), block.Audited, block.Improved);
    }

    /// <summary>A penalty's valley is curved, so a climb along a nearly level one, as in a sample without failures, may run out of steps.</summary>
    private void FinishClimbs(List<int> samples, CancellationToken cancellation)
    {
        for (var round = 0; round < MostResumptions; round++)
        {
            samples = samples.FindAll(i => climber.StoppedShort(held[i]) && !IsWellBelowFloor(Statistic(i), nulls[i].Hypothesis));
            if (samples is [])
            {
                return;
            }

            foreach (var (i, summit) in Maximise(samples, i => nulls[i].Restriction, i => [held[i]!.Point], cancellation))
            {
                held[i] = summit ?? held[i];
            }
        }
    }

    /// <summary>Where the support moves, each sample has coordinates of its own, into which the hypothesis is carried.</summary>
    private (double Statistic, bool IsUnfinished) InOwnSpace(FitResult fit, Hypothesis hypothesis, CancellationToken cancellation)
    {
        var (shared, lone) = (source.Axes[hypothesis.Target], new RestrictedClimber(new RefitSpace(fit)));
        var axis = new TargetAxis(fit, shared.Target);
        var position = axis.PositionOf(new TrueValue(shared.ValueAt(hypothesis.Position), hypothesis.Position * shared.Surface.Unit));
        lone.Reset([fit.Data]);
        Summit? Highest(double tolerance, params double[][] starts) =>
            lone.Maximise([.. starts.Select(start => new Ascent(0, 0, axis.Holding(position), start))], 1, tolerance, cancellation)[0];
        double StatisticAt(Summit? summit) =>
            Hypothesis.Statistic(hypothesis.Side, fit.LogLikelihood, summit?.Value ?? double.NaN, axis.Sign(fit.Point, position));

        var start = fit.Space.ToPoint([.. source.LawOf(hypothesis).Parameters]);
        var best = Highest(RestrictedClimber.Rough, start);
        if (!IsWellBelowFloor(StatisticAt(best), hypothesis))
        {
            best = Highest(RestrictedClimber.Fine, best?.Point ?? start, fit.Point) ?? best;
        }

        return (StatisticAt(best), lone.StoppedShort(best));
    }

    private double Excess(int sample) => Excess(Statistic(sample), nulls[sample].Hypothesis);

    /// <summary>Each sample with its highest summit from those of its starts that exist.</summary>
    private IEnumerable<(int Sample, Summit? Summit)> Maximise(
        List<int> samples, Func<int, Restriction> restrictionOf, Func<int, double[]?[]> startsOf, CancellationToken cancellation)
    {
        Ascent[] ascents = [.. samples.SelectMany((i, place) => startsOf(i).OfType<double[]>().Select(start => new Ascent(place, i, restrictionOf(i), start)))];
        return samples.Zip(climber.Maximise(ascents, samples.Count, RestrictedClimber.Fine, cancellation));
    }

    /// <summary>From the maxima found so far; NaN where either is missing.</summary>
    private double Statistic(int sample)
    {
        var hypothesis = nulls[sample].Hypothesis;
        var estimate = hypothesis.Side == Side.Two ? null : free[sample]?.Point ?? EstimateOf(sample);
        var sign = estimate is null ? 1 : source.Axes[hypothesis.Target].Sign(estimate, hypothesis.Position);
        return Hypothesis.Statistic(hypothesis.Side, free[sample]?.Value ?? block.LogLikelihoods[sample], held[sample]?.Value ?? double.NaN, sign);
    }

    /// <summary>A sample in which nothing failed has no estimate, but it has a deviance. One with nothing but a spike has neither.</summary>
    private bool HasSupremum(int sample) => block.Outcomes[sample] != FitStatus.NoMaximum || drawn.Samples[sample].Summarise().Failures == 0;

    private double[]? EstimateOf(int sample) =>
        block.Outcomes[sample] == FitStatus.NoMaximum ? null : source.Fit.Space.ToPoint(block.ParametersOf(sample));
}
