using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Finds where a sample's resamples have their maxima, by searching some of them from many starts.</summary>
internal sealed class PilotSurvey(RefitProblem problem, RandomKey key, CancellationToken cancellation)
{
    public const int PilotsPerRound = 32;

    private const int WideStarts = 5;
    private const int FixedStarts = 2;
    private const int StandInSize = 14;

    // A pilot's lower maximum is a seed if it is within this height of the best, and this far from all the higher ones.
    private const double RivalMargin = 3;
    private const double SameMaximum = 0.3;

    private readonly Landscape sketch = problem.Landscape(problem.Terms.Groups, cancellation).Condensed(StandInSize);
    private List<double[]> maxima = [];
    private List<(double[], double[])> rivals = [];
    private List<double[]> latest = [];

    /// <summary>The best maximum and another, of other samples. The sample at hand may not show that hill at all.</summary>
    public (double[] Best, double[] Other)[] KnownRivals { get; init; } = [];

    /// <summary>
    /// Points of high likelihood, the most scattered first: random starts after a few Newton steps, which bring them onto the ridges.
    /// Half of them hold one coordinate still, or they would all slide away from a ridge's ends.
    /// </summary>
    public List<double[]> Ridges => field ??= FindRidges((16 * problem.Dimension) - 1);

    /// <summary>The laws at the best maxima of the last round's pilots.</summary>
    public IReadOnlyList<Distribution> LatestLaws =>
        latest.ConvertAll(point => new Distribution(problem.Space.Model, problem.Space.ToParameters(point)));

    /// <summary>Points around the estimate, as far out as resamples are likely to have their maxima, before any has been fitted.</summary>
    public List<double[]> Surroundings()
    {
        var (top, directions, found) = (sketch.Objective.Value(problem.Estimate), Starts.Uniform(problem.Space, 16, key.With("surroundings")), new List<double[]>());
        for (var share = 1.0; share > 1e-4 && directions.Length > 0; share /= 2)
        {
            var points = Array.ConvertAll(directions, far => far.Zip(problem.Estimate, (there, here) => here + (share * (there - here))).ToArray());
            var near = Array.ConvertAll(sketch.Objective.Values(points), value => value > top - (3 * Tolerances.ResampleGap));
            found.AddRange(points.Where((_, i) => near[i]));
            directions = [.. directions.Where((_, i) => !near[i])];
        }

        return found;
    }

    /// <param name="singles">If given, it climbs first, and the other repeats only the climbs that found no peak.</param>
    /// <param name="load">Gives the solvers so many pilots from the first, as their resamples from number 0.</param>
    public Basins Survey(LaneSolver<float>? singles, LaneSolver<double> doubles, int pilots, Action<int, int> load)
    {
        (maxima, rivals, latest) = ([problem.Estimate], [.. KnownRivals], []);
        var ridges = Ridges;
        for (var first = 0; first < pilots; first += PilotsPerRound)
        {
            // Where a first round has shown no second maximum, the rest only have to spread the seeds.
            var wide = first == 0 || rivals.Count > 0 ? Math.Min(WideStarts, ridges.Count - 1) : Math.Min(1, ridges.Count - 1);
            var starts = new List<(int, double[])>();
            load(first, Math.Min(PilotsPerRound, pilots - first));
            latest.Clear();
            for (var pilot = first; pilot < Math.Min(pilots, first + PilotsPerRound); pilot++)
            {
                starts.Add((pilot - first, problem.Estimate));
                for (var i = 0; i < wide; i++)
                {
                    starts.Add((pilot - first, ridges[1 + (i < FixedStarts ? i : FixedStarts + (((pilot * (wide - FixedStarts)) + i) % (ridges.Count - 1 - FixedStarts)))]));
                }
            }

            foreach (var summits in Explore(singles, doubles, starts).Chunk(1 + wide))
            {
                Collect(summits.OfType<Summit>());
            }
        }

        return Basins.Separating([.. maxima, .. KnownRivals.Select(pair => pair.Other)], rivals);
    }

    private List<double[]> FindRidges(int starts)
    {
        double[][] points = [.. problem.Maxima, .. Starts.Uniform(problem.Space, starts, key.With("ridges"))];
        Box BoxOf(int start)
        {
            var (level, coordinate) = Math.DivRem(start - problem.Maxima.Length, problem.Dimension);
            return start < problem.Maxima.Length || 2 * level * problem.Dimension >= starts ? problem.Space.Box
                : problem.Space.Box.Pinning(coordinate, level >= 4 ? points[start][coordinate] : (level % 2 == 0 ? problem.Space.StartBox.Lower : problem.Space.StartBox.Upper)[coordinate]);
        }

        var reached = sketch.Climb(points, iterations: 6 + (2 * problem.Dimension), Tolerances.SameHeight, BoxOf);
        var high = reached.Where(summit => summit.Value > reached[0].Value - Tolerances.ResampleGap && !IsSpike(summit)).Select(summit => summit.Point);
        return Basins.FarthestFirst([problem.Estimate, .. high, .. KnownRivals.Select(pair => pair.Other)], 16, SameMaximum);
    }

    private Summit?[] Explore(LaneSolver<float>? singles, LaneSolver<double> doubles, List<(int, double[])> starts)
    {
        var summits = singles?.Explore(starts, cancellation) ?? new Summit?[starts.Count];
        int[] again = [.. Enumerable.Range(0, starts.Count).Where(i => summits[i]?.End != ClimbEnd.Peak)];
        foreach (var (i, summit) in again.Zip(doubles.Explore(Array.ConvertAll(again, i => starts[i]), cancellation)))
        {
            summits[i] = summit;
        }

        return summits;
    }

    private bool IsSpike(Summit summit) =>
        summit.End != ClimbEnd.Peak && (Soundness.IsBroken(sketch, summit.Point) || Spikes.Formed(sketch, summit.Point) is not null);

    private void Collect(IEnumerable<Summit> summits)
    {
        var distinct = new List<Summit>();
        foreach (var summit in summits.Where(summit => double.IsFinite(summit.Value)).OrderByDescending(summit => summit.Value))
        {
            if ((distinct.Count == 0 || summit.Value > distinct[0].Value - RivalMargin)
                && distinct.TrueForAll(other => Box.Distance(other.Point, summit.Point) > SameMaximum) && !IsSpike(summit))
            {
                distinct.Add(summit);
            }
        }

        maxima.AddRange(distinct.Select(summit => summit.Point));
        latest.AddRange(distinct.Take(1).Select(summit => summit.Point));

        // Points of equal height lie on one flat ridge, and either will do.
        rivals.AddRange(distinct.Skip(1).Where(summit => summit.Value < distinct[0].Value - (Tolerances.Miss / 2)).Select(summit => (distinct[0].Point, summit.Point)));
    }
}
