using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// Finds the highest of some climbs of each sample. Single precision shows the way where it can, but every height is that of
/// exact sums. For one thread.
/// </summary>
internal sealed class RestrictedClimber(RefitSpace problem)
{
    /// <summary>The error allowed in a height that decides a test, and in one that only shows it to be far from doing so.</summary>
    public const double Fine = Tolerances.ClimbGain, Rough = Tolerances.SameHeight;

    private const int Iterations = 100;

    // A long climb in single precision may be going round in the noise.
    private readonly ClimbLimits scouting = new(Iterations / 3, Tolerances.ClimbGain) { ShortStepTolerance = Rough, Noise = problem.NoiseOfSingles };

    private readonly SampleBatch batch = new(problem.Space.Law);
    private readonly RestrictedLanes<double> doubles = new(problem);
    private readonly RestrictedLanes<float>? singles = !problem.Space.IsRough && Seeding.TriesSingles(problem, long.MaxValue) ? new(problem) : null;
    private SimulatedResamples<double>? inDoubles;
    private SimulatedResamples<float>? inSingles;
    private IReadOnlyList<LifetimeData> samples = [];

    private bool AreLarge => samples[0].Rows.Length > SeededSearch.MostPointsInLanes;

    /// <summary>Takes the next samples in hand, all of one size.</summary>
    public void Reset(IReadOnlyList<LifetimeData> next)
    {
        samples = next;
        batch.Reset(AreLarge ? [] : next);
    }

    /// <summary>Whether a climb may have ended well below its maximum. One that is far out along a ridge has little left to gain.</summary>
    public bool StoppedShort(Summit? summit) => summit is { IsSettled: false } && problem.Space.Remoteness(summit.Point) <= Tolerances.Moderate;

    /// <summary>For each place, the highest summit that is an estimate; null if there is none.</summary>
    /// <param name="ascents">Those of one place follow one another, the most promising first.</param>
    public Summit?[] Maximise(IReadOnlyList<Ascent> ascents, int places, double tolerance, CancellationToken cancellation)
    {
        var (best, limits) = (new Summit?[places], new ClimbLimits(Iterations, Tolerances.ClimbGain / 10) { ShortStepTolerance = tolerance });
        void Keep(IReadOnlyList<Ascent> climbed, Summit?[] summits)
        {
            for (var i = 0; i < summits.Length; i++)
            {
                var (place, sample, _, _) = climbed[i];
                if (summits[i] is { } summit && !(best[place]?.Value >= summit.Value) && IsEstimate(sample, summit, cancellation))
                {
                    best[place] = summit;
                }
            }
        }

        if (AreLarge)
        {
            foreach (var ofSample in ascents.GroupBy(ascent => ascent.Sample, (_, group) => group.ToList()))
            {
                var dealt = new SampleLanes().Holding(LandscapeOf(ofSample[0].Sample, cancellation).Sample, cancellation);
                Keep(ofSample, doubles.Climb(dealt, (_, _) => { }, ofSample, limits, cancellation));
            }

            return best;
        }

        var worthy = singles is null ? ascents : Scouted(ascents, places, cancellation);
        (inDoubles ??= new(problem, batch, knots: null, table: null)).Prepare();
        Keep(worthy, doubles.Climb(inDoubles.Likelihood, inDoubles.Load, worthy, limits, cancellation));
        return best;
    }

    /// <summary>
    /// The ascents that are left to make, each from where it got in single precision: a place's first, its highest peak, and all
    /// that stopped short not far below that. A penalty's cost lies in its target, so those are left as they are.
    /// </summary>
    private List<Ascent> Scouted(IReadOnlyList<Ascent> ascents, int places, CancellationToken cancellation)
    {
        List<Ascent> left = [.. ascents.Where(ascent => ascent.Restriction.Surface is not null)];
        List<Ascent> plain = [.. ascents.Where(ascent => ascent.Restriction.Surface is null)];
        (inSingles ??= new(problem, batch, knots: null, table: null)).Prepare();
        var summits = singles!.Climb(inSingles.Likelihood, inSingles.Load, plain, scouting, cancellation);
        var highest = new Summit?[places];
        for (var i = 0; i < summits.Length; i++)
        {
            ref var leader = ref highest[plain[i].Place];
            leader = summits[i] is { End: ClimbEnd.Peak } peak && !(leader?.Value + Rough >= peak.Value) ? peak : leader;
        }

        for (var i = 0; i < summits.Length; i++)
        {
            var (ascent, summit) = (plain[i], summits[i]);
            var isFirst = i == 0 || plain[i - 1].Place != ascent.Place;
            var mayRise = summit?.End != ClimbEnd.Peak && !((summit?.Value ?? double.NegativeInfinity) < highest[ascent.Place]?.Value - Tolerances.RivalGap);
            if (isFirst || mayRise || ReferenceEquals(summit, highest[ascent.Place]))
            {
                left.Add(ascent with { Start = summit?.Point ?? ascent.Start });
            }
        }

        return left;
    }

    /// <summary>Without an exact failure there can be no spike: the likelihood is a probability, and its supremum counts.</summary>
    private bool IsEstimate(int sample, Summit summit, CancellationToken cancellation)
    {
        if (problem.Space.Labels is null && Verdict.IsOrdinary(problem.Space, summit.Point, summit.End))
        {
            return true;
        }

        var landscape = LandscapeOf(sample, cancellation);
        return landscape.Sample.Failures is null ? summit.Value < Tolerances.Level : Verdict.IsEstimate(landscape, summit);
    }

    private Landscape LandscapeOf(int sample, CancellationToken cancellation) => Landscape.Of(problem.Space, samples[sample], cancellation);
}
