using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Statistics.Refitting;

/// <summary>Finds where a sample's resamples have their maxima, by searching some of them from many starts.</summary>
internal sealed class PilotSurvey(RefitProblem problem, WideSearch search, LaneSolver solver, CaseDraws draws)
{
    private const int PilotsPerRound = 32;
    private const int WideStarts = 5;
    private const double RivalMargin = 1;
    private const double SameMaximum = 0.3;

    // A region this far below the sample's maximum holds the maximum of hardly any resample.
    private const double Reach = 12;

    private readonly List<double[]> maxima = [problem.Estimate];
    private readonly List<(double[], double[])> rivals = [];

    /// <summary>Points of high likelihood, far apart: random starts after a few Newton steps, which bring them onto the ridges.</summary>
    public List<double[]> Ridges(int starts, RandomKey key, CancellationToken cancellation)
    {
        var surface = problem.Surface(problem.Terms.Groups);
        var reached = surface.Climb([.. problem.Maxima, .. search.RandomPoints(starts, key)], problem.Box, new ClimbLimits(4 + (2 * problem.Dimension), 1e-3), cancellation);
        var ridges = new List<double[]> { problem.Estimate };
        foreach (var summit in reached.Where(summit => summit.Value > reached[0].Value - Reach))
        {
            if (ridges.TrueForAll(ridge => Basins.Distance(ridge, summit.Point) > SameMaximum) && !problem.IsSpike(summit.Point))
            {
                ridges.Add(summit.Point);
            }
        }

        return ridges;
    }

    /// <summary>Surveys so many pilots; when nested, they are resamples of resamples.</summary>
    public Basins Survey(LaneResamples resamples, List<double[]> ridges, int pilots, bool nested, RandomKey key, CancellationToken cancellation)
    {
        var random = key.With("starts").Open();
        int[] sample = [.. problem.Data.Rows.ToArray().Select(row => row.Count)];
        draws.ResetNested(sample, key, nested);
        for (var first = 0; first < pilots; first += PilotsPerRound)
        {
            // Where a first round has shown no second maximum, the rest only have to spread the seeds.
            var wide = first == 0 || rivals.Count > 0 ? Math.Min(WideStarts, ridges.Count - 1) : Math.Min(1, ridges.Count - 1);
            var starts = new List<(int, double[])>();
            for (var pilot = first; pilot < Math.Min(pilots, first + PilotsPerRound); pilot++)
            {
                starts.Add((pilot, problem.Estimate));
                for (var i = 0; i < wide; i++)
                {
                    starts.Add((pilot, first > 0 && i % 2 == 1 ? maxima[random.NextIndex(maxima.Count)] : ridges[1 + (((pilot * wide) + i) % (ridges.Count - 1))]));
                }
            }

            foreach (var summits in solver.Explore(resamples, starts, cancellation).Chunk(1 + wide))
            {
                Collect(summits.OfType<Summit>());
            }
        }

        return Basins.Separating(maxima, rivals);
    }

    private void Collect(IEnumerable<Summit> summits)
    {
        var distinct = new List<Summit>();
        foreach (var summit in summits.Where(summit => double.IsFinite(summit.Value)).OrderByDescending(summit => summit.Value))
        {
            if ((distinct.Count == 0 || summit.Value > distinct[0].Value - RivalMargin)
                && distinct.TrueForAll(other => Basins.Distance(other.Point, summit.Point) > SameMaximum) && !problem.IsSpike(summit.Point))
            {
                distinct.Add(summit);
            }
        }

        maxima.AddRange(distinct.Select(summit => summit.Point));

        // Points of equal height lie on one flat ridge, and either will do.
        rivals.AddRange(distinct.Skip(1).Where(summit => summit.Value < distinct[0].Value - 1e-4).Select(summit => (distinct[0].Point, summit.Point)));
    }
}
