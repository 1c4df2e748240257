using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Search;

/// <summary>A search's summits, sorted into maxima and spikes.</summary>
internal sealed class Findings
{
    // Following a summit is costly, so only so many are followed before there is a maximum, and so many after.
    private const int MostAttempts = 12;
    private const int MostRivals = 4;

    private readonly Landscape landscape;
    private readonly Verdict verdict;

    /// <param name="summits">Distinct, and highest first.</param>
    /// <param name="otherSpike">One that was found apart from the summits.</param>
    public Findings(Landscape landscape, IReadOnlyList<Summit> summits, Peak? otherSpike = null)
    {
        (this.landscape, verdict) = (landscape, new Verdict(landscape));
        var found = Examine(summits);
        if (found.Count == 0)
        {
            Spike ??= otherSpike;
            Maxima = Spike is null ? [] : [Spikes.Reportable(landscape, Spike)];
            return;
        }

        Spike = Spike is not null && !AbandonsTheSample(Spike, found) ? Spike : otherSpike;
        Maxima = Ranked(found);
    }

    /// <summary>The estimate, then the others from the highest down. If there are only spikes, where the search stopped on one.</summary>
    public List<Peak> Maxima { get; }

    /// <summary>The highest spike met, which shows that the likelihood is unbounded.</summary>
    public Peak? Spike { get; private set; }

    /// <inheritdoc cref="Verdict.OutOfReach"/>
    public Summit? OutOfReach => verdict.OutOfReach;

    /// <summary>How far the best summit stands above any that stopped on an edge, at a wall or unfinished. NaN if there are only spikes.</summary>
    public double Lead { get; init; }

    private List<Peak> Examine(IReadOnlyList<Summit> summits)
    {
        var (maxima, attempts, rivals) = (new List<Peak>(), MostAttempts, MostRivals);
        foreach (var summit in summits)
        {
            var peak = verdict.AsRegular(summit) ?? verdict.AsSpike(summit);
            var isRival = maxima.TrueForAll(known => summit.Value > known.Value - Tolerances.RivalGap);
            if (peak is null && isRival && (maxima.Count == 0 ? attempts-- : rivals--) > 0)
            {
                // Slow climbs often stop at different places on one ridge, so meeting it again counts double.
                var followed = peak = InOrder(verdict.Examine(summit));
                rivals -= maxima.Exists(known => IsSameHeight(known, followed)) ? 1 : 0;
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

    /// <summary>Following a summit may take two like parts past each other.</summary>
    private Peak InOrder(Peak peak) => peak.SpikeTime is null && landscape.Space.InOrder(peak.Point) != peak.Point
        ? verdict.Examine(landscape.InOrder(new Summit(peak.Point, peak.Value, ClimbEnd.Level, 0)))
        : peak;

    private static bool IsSameHeight(Peak a, Peak b) => Math.Abs(a.Value - b.Value) < Tolerances.At(a.Value, Tolerances.SameHeight);

    /// <summary>A narrow law that gives up on all the other failures is a poor fit, and no sign of an unbounded likelihood.</summary>
    private bool AbandonsTheSample(Peak spike, List<Peak> maxima)
    {
        const double Loss = 20;
        const double LossPerUnit = 3;
        return spike.Value < maxima.Max(peak => peak.Value) - Loss - (LossPerUnit * landscape.Sample.Units);
    }

    private List<Peak> Ranked(List<Peak> found)
    {
        // Among equals, a peak that was finished comes first, and then the one with the more moderate parameters.
        const double CostOfRemoteness = 1e-6;
        double Merit(Peak peak) =>
            peak.Value - (peak.Unfinished ? Tolerances.SameHeight : 0) - (CostOfRemoteness * landscape.Space.Remoteness(peak.Point));

        // Peaks of one height are one maximum, and climbs that were cut short are taken to be on one ridge.
        var maxima = new List<Peak>();
        foreach (var peak in found.OrderByDescending(Merit))
        {
            if (!maxima.Exists(higher => IsSameHeight(higher, peak) || (higher.Unfinished && peak.Unfinished)))
            {
                maxima.Add(peak);
            }
        }

        // Where spikes exist, a rise without end may be one more, so a regular maximum nearly as high comes first.
        if (Spike is not null
            && maxima is [{ Unfinished: true } rising, { Status: FitStatus.Converged } regular, ..]
            && regular.Value > rising.Value - Tolerances.RivalGap)
        {
            (maxima[0], maxima[1]) = (regular, rising);
        }

        return maxima;
    }
}
