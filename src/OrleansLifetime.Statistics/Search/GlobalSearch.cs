using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Finds the hills of a likelihood. A swarm heads for the highest value, which may be a spike, so its leaders are joined by
/// scattered starts, and then by jumps from the summits found. All are climbed by Newton's method.
/// </summary>
internal sealed class GlobalSearch(Landscape landscape, FitOptions options, RandomKey key)
{
    private const int Batch = 16;
    private const int SwarmLeaders = 8;
    private const double SameHeight = 1e-5;

    private readonly List<Summit> found = [];
    private readonly ParameterSpace space = landscape.Space;
    private readonly bool thorough = options.Effort == SearchEffort.Thorough;
    private RandomSource random = key.With("starts").Open();

    private int Iterations => thorough ? 100 : 50;

    /// <summary>The summits at distinct heights, highest first. Of several at one height, the one with the most moderate parameters.</summary>
    public static List<Summit> Distinct(Landscape landscape, IEnumerable<Summit> summits)
    {
        var distinct = new List<Summit>();
        var height = double.NaN;
        foreach (var summit in summits.Where(summit => double.IsFinite(summit.Value)).OrderByDescending(summit => summit.Value))
        {
            if (!(height - summit.Value < Landscape.Resolution(SameHeight, height)))
            {
                height = summit.Value;
                distinct.Add(summit);
            }
            else if (summit.End != ClimbEnd.OutOfSteps && landscape.Remoteness(summit.Point) < landscape.Remoteness(distinct[^1].Point) - 0.1)
            {
                distinct[^1] = summit;
            }
        }

        return distinct;
    }

    /// <summary>A rough climb from one batch of starts. If nearly all reach one summit, and no corner of the box leads higher, the leading summits; otherwise none.</summary>
    public List<double[]> Consensus()
    {
        const double Tolerance = 1e-4;
        var summits = landscape.Climb([space.Middle, .. Starts.Scattered(landscape, Batch - 1, ref random)], _ => space.Box, iterations: 40, Tolerance)
            .Where(summit => double.IsFinite(summit.Value)).OrderByDescending(summit => summit.Value).ToList();
        if (summits.Count(summit => summit.Value > summits[0].Value - 0.01) < Batch - 2 || summits.Exists(summit => Soundness.IsBroken(landscape, summit.Point)))
        {
            return [];
        }

        var corners = Enumerable.Range(0, 1 << space.Dimension).Select(corner => space.Middle.Select((_, i) => space.End(i, ((corner >> i) & 1) == 0 ? -1 : 1)).ToArray());
        if (landscape.Climb([.. corners], _ => space.Box, iterations: 40, 10 * Tolerance).Any(rival => rival.Value > summits[0].Value + 0.01))
        {
            return [];
        }

        return [.. summits.Where((summit, i) => i == 0 || (summit.Value < summits[i - 1].Value - Tolerance && summit.Value > summits[0].Value - 5)).Select(summit => summit.Point)];
    }

    public List<Summit> Run()
    {
        var simple = space.Dimension <= 2;
        Climb([space.Middle, .. Starts.Scattered(landscape, (thorough ? (simple ? 3 : 6) * Batch : simple ? Batch / 2 : 2 * Batch) - 1, ref random)]);
        if (thorough || !simple || !AllAgree())
        {
            Climb(landscape.Surface.SwarmLeaders(space.StartBox, options.Swarm, key.With("swarm"), SwarmLeaders, separation: 1, landscape.Cancellation));
        }

        if (thorough)
        {
            Climb(simple ? [] : Starts.Sharp(landscape));
            SearchOn();
        }

        var unfinished = Distinct(landscape, found).Where(summit => summit.End == ClimbEnd.OutOfSteps).Take(Batch).ToList();
        found.RemoveAll(summit => summit.End == ClimbEnd.OutOfSteps);

        // A climb that goes on into lost precision counts where it stood.
        found.AddRange(landscape.Climb([.. unfinished.Select(summit => summit.Point)], 3 * Iterations)
            .Zip(unfinished, (further, stood) => Soundness.IsBroken(landscape, further.Point) ? stood : further));
        return Distinct(landscape, found);
    }

    private void Climb(IReadOnlyList<double[]> starts) =>
        found.AddRange(landscape.Climb(starts, Iterations).Where(summit => double.IsFinite(summit.Value) && !Soundness.IsBroken(landscape, summit.Point)));

    private bool AllAgree() => found.Count > 2 && found.TrueForAll(summit => summit.End == ClimbEnd.Peak) && Distinct(landscape, found).Count == 1;

    /// <summary>More rounds, for as long as they keep finding hills that matter.</summary>
    private void SearchOn()
    {
        const int MostRounds = 8;
        for (int round = 0, fruitless = 0; round < MostRounds && fruitless < (space.Dimension < 4 ? 1 : 2) && !AllAgree(); round++)
        {
            var known = Leading();
            var jumps = new List<double[]>();
            for (var i = 0; i < 2 * Batch && known.Count > 0; i++)
            {
                jumps.Add(Starts.Jump(space, known[i % known.Count].Point, ref random));
            }

            Climb([.. jumps, .. Starts.Scattered(landscape, 2 * Batch, ref random)]);
            fruitless = Leading().TrueForAll(summit => summit.End != ClimbEnd.Peak || known.Exists(old => Math.Abs(old.Value - summit.Value) < 1e-3)) ? fruitless + 1 : 0;
        }
    }

    /// <summary>The highest summits that are neither spikes nor still being climbed.</summary>
    private List<Summit> Leading() =>
        [.. Distinct(landscape, found.Where(summit => summit.End != ClimbEnd.OutOfSteps)).Where(summit => Spikes.Formed(landscape, summit.Point) is null).Take(4)];
}
