using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>Searches a likelihood, and sorts the summits into maxima and spikes.</summary>
internal sealed class PeakFinder
{
    // A summit this little below the best may be a ridge that rises above it when followed.
    private const double Margin = 2;

    private readonly Landscape landscape;
    private readonly Landscape searched;
    private readonly PeakExaminer examiner;
    private readonly bool thorough;
    private readonly long units;

    public PeakFinder(Landscape landscape, LifetimeData rows, FitOptions options, RandomKey key)
    {
        (this.landscape, examiner, thorough, units) = (landscape, new PeakExaminer(landscape), options.Effort == SearchEffort.Thorough, rows.Summarise().Units);
        var summits = thorough ? [] : Glance(rows, options, key.With("glance"));
        searched = summits.Count > 0 ? landscape : StandIn(rows, thorough ? 200 : 50);
        summits = searched != landscape ? SearchCondensed(options, key) : summits;
        Maxima = Rank(Examine(summits.Count > 0 ? summits : new GlobalSearch(landscape, options, key).Run()));
    }

    /// <summary>The estimate, then the others from the highest down. If there are only spikes, the place where the search stopped on one.</summary>
    public List<Peak> Maxima { get; }

    /// <summary>The highest spike met, which shows that the likelihood is unbounded.</summary>
    public Peak? Spike { get; private set; }

    /// <inheritdoc cref="PeakExaminer.OutOfReach"/>
    public Summit? OutOfReach => examiner.OutOfReach;

    private Landscape StandIn(LifetimeData rows, int size) =>
        landscape.Surface.PointCount > 3 * size ? Landscape.Of(landscape.Space, CondensedSample.Of(rows, size), landscape.Cancellation) : landscape;

    /// <summary>
    /// Most simulated samples have one plain hill, which a small stand-in shows at a tenth of the cost of a search. With fewer
    /// parameters the search is as cheap; with more, or without bounds, a batch of starts can agree and still miss the top.
    /// </summary>
    private List<Summit> Glance(LifetimeData rows, FitOptions options, RandomKey key)
    {
        var boxed = Enumerable.Range(0, landscape.Dimension).All(i => landscape.Space.IsBound(i, -1) && landscape.Space.IsBound(i, 1));
        return boxed && landscape.Dimension is 3 or 4 && new GlobalSearch(StandIn(rows, 10), options, key).Consensus() is [_, ..] leaders ? ClimbOnAll(leaders) : [];
    }

    private List<Summit> ClimbOnAll(IReadOnlyList<double[]> starts) =>
        GlobalSearch.Distinct(landscape, landscape.Climb(starts, iterations: 100).Where(summit => !Soundness.IsBroken(landscape, summit.Point)));

    /// <summary>Only the leading summits of the stand-in are climbed on the whole sample.</summary>
    private List<Summit> SearchCondensed(FitOptions options, RandomKey key)
    {
        var (judge, smooth) = (new PeakExaminer(searched), new List<Summit>());
        foreach (var summit in new GlobalSearch(searched, options, key).Run())
        {
            if (judge.AsRegular(summit) is null && judge.AsSpike(summit) is { } spike)
            {
                Spike ??= spike;
            }
            else if (smooth.Count < 6 && (smooth.Count == 0 || summit.Value > smooth[0].Value - 5 - (0.002 * units)))
            {
                smooth.Add(summit);
            }
        }

        return ClimbOnAll([.. smooth.Select(summit => summit.Point)]);
    }

    private List<Peak> Examine(List<Summit> summits)
    {
        var (maxima, attempts, rivals) = (new List<Peak>(), 12, thorough ? 3 : 1);
        foreach (var summit in summits)
        {
            var peak = examiner.AsRegular(summit) ?? examiner.AsSpike(summit);
            if (peak is null && (maxima.Count == 0 ? attempts-- > 0 : summit.Value > maxima.Max(each => each.Value) - Margin && rivals-- > 0))
            {
                // Slow climbs often stop at different places on one ridge, which is costly to follow again and again.
                var followed = peak = examiner.Examine(summit);
                rivals -= maxima.Exists(known => Math.Abs(known.Value - followed.Value) < 1e-3) ? 1 : 0;
            }

            if (peak is { SpikeTime: not null })
            {
                Spike = Spike?.Value >= peak.Value ? Spike : peak;
            }
            else if (peak is not null)
            {
                maxima.Add(peak);
            }
        }

        return maxima;
    }

    private List<Peak> Rank(List<Peak> found)
    {
        if (found.Count == 0)
        {
            return Spike is null ? [] : [examiner.Reportable(Spike)];
        }

        // A narrow law that abandons the other failures is a poor fit and no sign of an unbounded likelihood.
        Spike = Spike?.Value > found.Max(peak => peak.Value) - 20 - (3.0 * units) ? Spike : null;
        Spike ??= thorough ? Spikes.OnRay(searched) : null;

        // Peaks of one height are one maximum, and climbs that were cut short are taken to be on one ridge.
        var maxima = new List<Peak>();
        foreach (var peak in found.OrderByDescending(peak => peak.Value - (peak.Unfinished ? 1e-3 : 0) - (1e-6 * landscape.Remoteness(peak.Point))))
        {
            if (!maxima.Exists(higher => Math.Abs(higher.Value - peak.Value) < Landscape.Resolution(1e-3, peak.Value) || (higher.Unfinished && peak.Unfinished)))
            {
                maxima.Add(peak);
            }
        }

        // Where spikes exist, a rise without end may be one more, so a regular maximum nearly as high comes first.
        if (Spike is not null && maxima is [{ Unfinished: true } rising, { Status: FitStatus.Converged } regular, ..] && regular.Value > rising.Value - Margin)
        {
            (maxima[0], maxima[1]) = (regular, rising);
        }

        return maxima;
    }
}
