using OrleansLifetime.Statistics.Inference.Bootstrap;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>What is asked of a calibration.</summary>
/// <param name="Truths">For each target, a value to test. Null outside a study.</param>
/// <param name="WithThresholds">Whether to trace the threshold for a figure, which takes all the samples at every point.</param>
internal readonly record struct CalibrationGoal(IReadOnlyList<TrueValue>? Truths, bool WithLimits, bool WithThresholds);

/// <summary>One target's confidence set. A limit that was not sought is NaN; one that was not found is NaN and unresolved.</summary>
internal sealed record CalibratedSet(Limit Lower, Limit Upper, TestedSet Tested);

/// <summary>
/// Calibrates the profile by simulation from the constrained maximum: the hybrid resampling of Chuang and Lai (2000), which is
/// Feldman and Cousins' (1998) method with profiled nuisance parameters. All the targets' tests share each round of samples.
/// </summary>
/// <param name="run">Gives the batches of a round, in index order.</param>
internal sealed class Calibrator(DevianceSource source, IntervalOptions wanted, Func<DevianceRound, IEnumerable<byte[]>> run, CancellationToken cancellation)
{
    /// <summary>The samples simulated so far.</summary>
    public RefitTally Tally { get; private set; }

    /// <summary>One set for each target.</summary>
    public CalibratedSet[] Run(CalibrationGoal goal)
    {
        var climber = new RestrictedClimber(source.Problem);
        climber.Reset([source.Fit.Data]);
        Candidates[] targets = [.. source.Axes.Select((_, t) => new Candidates(source, t, wanted, climber, cancellation))];
        MonteCarloTest?[] atTruths = [.. targets.Select((target, t) => goal.Truths is null ? null : TestAt(target, goal.Truths[t]))];

        // A true value that no regular law within the bounds has cannot be tested. The limits then judge it, as any method's do.
        bool NeedsLimits(int t) => goal.WithLimits || (atTruths[t] is null && !double.IsNaN(goal.Truths![t].Value));
        SetSearch?[] searches = [.. targets.Select((target, t) => NeedsLimits(t) ? new SetSearch(target, refinesGaps: goal.Truths is null) : null)];

        // What is still to come once the tests in hand are decided, for the sake of a progress bar.
        var forThresholds = goal.WithThresholds ? 3 * SetSearch.SamplesForPoints : 0;
        long Later() => (long)(wanted.Bootstrap.Outer * searches.OfType<SetSearch>().Sum(search => search.LikelyLeft + forThresholds));
        var steps = searches.OfType<SetSearch>().Select(search => search.Steps().GetEnumerator()).ToList();
        for (List<MonteCarloTest> tests = [.. atTruths.OfType<MonteCarloTest>()]; tests.Count + steps.Count > 0; tests = [])
        {
            steps.RemoveAll(step => !step.MoveNext());
            tests.AddRange(steps.SelectMany(step => step.Current));
            Decide(tests, Later());
        }

        var thresholds = Array.ConvertAll(searches, search => goal.WithThresholds ? search?.ThresholdTests() ?? [] : []);
        Decide([.. thresholds.SelectMany(tests => tests)], later: 0);
        return [.. targets.Select((target, t) =>
        {
            var tested = new TestedSet(goal.Truths is null ? null : Place(target, goal.Truths[t].Value, atTruths[t], searches[t]))
            {
                Gaps = searches[t]?.Gaps() ?? [],
                Thresholds = [.. thresholds[t].Select(test => (target.ValueOf(test), source.MeanWeight * test.Threshold))],
            };
            var unsought = new Limit(double.NaN).Doubting(LimitDoubts.ResamplesLeftOut, atTruths[t]?.Lost > 0);
            return goal.WithLimits && searches[t] is { } search
                ? new CalibratedSet(search.LimitAt(isUpper: false), search.LimitAt(isUpper: true), tested)
                : new CalibratedSet(unsought, unsought, tested);
        })];
    }

    private static MonteCarloTest? TestAt(Candidates target, TrueValue truth) =>
        target.Axis.PositionOf(truth) is var position && double.IsFinite(position)
            ? target.At(position, [target.Profile.Foothold()], isWhole: false)
            : null;

    private TruthPlace Place(Candidates target, double truth, MonteCarloTest? test, SetSearch? search)
    {
        if (double.IsNaN(truth))
        {
            return TruthPlace.Unknown;
        }

        if (test?.Passes ?? IsWithinLimits(truth, search!))
        {
            return TruthPlace.Inside;
        }

        var isBelowEstimate = test is null ? truth < target.Estimate : target.Axis.Sign(source.Fit.Point, test.Hypothesis.Position) > 0;
        return wanted.Side == Side.Lower || (wanted.Side == Side.Two && isBelowEstimate) ? TruthPlace.Below : TruthPlace.Above;
    }

    private bool IsWithinLimits(double value, SetSearch search)
    {
        var limits = new Interval(search.LimitAt(isUpper: false), search.LimitAt(isUpper: true));
        return (wanted.Side == Side.Upper || limits.From <= value) && (wanted.Side == Side.Lower || value <= limits.To);
    }

    /// <param name="later">A guess at the samples of the tests that will follow these.</param>
    private void Decide(List<MonteCarloTest> tests, long later)
    {
        while (tests.FindAll(test => test.Left > 0) is [_, ..] undecided)
        {
            var taken = undecided.Take(DevianceRound.MostStages).ToList();
            var stages = taken.ConvertAll(test => test.NextStage(DevianceRound.MostItems / taken.Count));
            var after = later + (long)Math.Max(0, undecided.Sum(test => test.LikelyLeft) - stages.Sum(stage => stage.To - stage.From));
            var round = new DevianceRound(source, stages) { Others = (Tally.Refits, after) };
            var (statistics, areUnfinished, tally) = round.Merge(run(round));
            Tally += tally;
            for (int i = 0, first = 0; i < stages.Count; first += stages[i].To - stages[i++].From)
            {
                var count = stages[i].To - stages[i].From;
                taken[i].Add(statistics.AsSpan(first, count), areUnfinished.AsSpan(first, count));
            }
        }
    }
}
