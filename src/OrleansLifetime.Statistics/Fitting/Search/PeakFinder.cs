using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Fitting.Search;

/// <summary>Sorts a search's summits into maxima and spikes.</summary>
internal sealed class PeakFinder
{
    private readonly List<Peak> maxima = [];

    /// <param name="landscape">The likelihood.</param>
    /// <param name="summits">Distinct, highest first.</param>
    /// <param name="effort">A quick search examines only as many as it needs to find the best.</param>
    public PeakFinder(Landscape landscape, IReadOnlyList<Summit> summits, SearchEffort effort)
    {
        // A summit a little below the best may be a ridge that rises above it when followed.
        var (margin, examinations) = effort == SearchEffort.Thorough ? (2.0, 3) : (0.0, 0);
        var examiner = new PeakExaminer(landscape);
        var attempts = 12;
        foreach (var summit in summits)
        {
            var peak = examiner.AsRegular(summit) ?? examiner.AsSpike(summit);
            if (peak is null && (maxima.Count == 0 ? attempts-- > 0 : summit.Value > maxima.Max(each => each.Value) - margin && examinations-- > 0))
            {
                peak = examiner.Examine(summit);
            }

            if (peak is { SpikeTime: not null })
            {
                Spike ??= peak;
            }
            else if (peak is not null)
            {
                maxima.Add(peak);
            }
        }

        // Points of one height are one maximum, and a ridge that was cut short yields to a maximum as good.
        Maxima = [];
        foreach (var peak in maxima.OrderByDescending(peak => peak.Value - (peak.Unfinished ? 1e-3 : 0)))
        {
            if (!Maxima.Exists(higher => Math.Abs(higher.Value - peak.Value) < Landscape.Resolution(peak.Status == FitStatus.Converged ? 1e-6 : 1e-3, peak.Value)))
            {
                Maxima.Add(peak);
            }
        }

        if (Spike is not null && Maxima.Count == 0 && examiner.Representable(new Summit(Spike.Point, Spike.Value, ClimbEnd.Level, 0)) is { } stop)
        {
            Maxima.Add(Spike with { Point = stop.Point, Value = stop.Value });
        }
    }

    /// <summary>Best first. If there are only spikes, the place where the search stopped on one.</summary>
    public List<Peak> Maxima { get; }

    /// <summary>The highest spike met, which shows that the likelihood is unbounded.</summary>
    public Peak? Spike { get; }
}
