using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Search;

/// <summary>The times from <paramref name="Earliest"/> to <paramref name="Latest"/>, at any of which every unit could have failed.</summary>
internal readonly record struct PointMass(double Earliest, double Latest)
{
    /// <summary>Null for the usual data, which rule out a law that has collapsed to one time.</summary>
    public static PointMass? Explaining(LifetimeData data) => Explaining(data.Rows, default);

    /// <summary>The same for a resample, whose counts, unless empty, replace the rows' own.</summary>
    public static PointMass? Explaining(ReadOnlySpan<Observation> rows, ReadOnlySpan<int> counts)
    {
        var (earliest, latest) = (double.NegativeInfinity, double.PositiveInfinity);
        for (var i = 0; i < rows.Length; i++)
        {
            if ((counts.IsEmpty ? rows[i].Count : counts[i]) > 0)
            {
                (earliest, latest) = (Math.Max(earliest, rows[i].Left), Math.Min(latest, rows[i].Right));
            }

            if (earliest > latest)
            {
                return null;
            }
        }

        return new PointMass(earliest, latest);
    }

    /// <summary>Whether a search that reached this peak is heading for the collapsed law.</summary>
    public bool Attracts(Peak peak, LifetimeData data)
    {
        // On an exact failure the density grows without end.
        if (data.Summarise().Failures > 0)
        {
            return peak.SpikeTime is not null;
        }

        // Otherwise the likelihood rises to that of the collapse, unless a bound stops it.
        var isAsHigh = peak.Value > LogLikelihood(data) - Tolerances.SameHeight && !peak.Has(CourseKind.OnBound);

        // With one inspection time, many laws split the units as well as the collapse does, and those are merely not identified.
        return isAsHigh && (Earliest < Latest ? peak.Status != FitStatus.Converged : peak.Status == FitStatus.Boundary);
    }

    /// <summary>The log-likelihood that the collapse tends to without exact failures. At an inspection time it splits the units in two.</summary>
    private double LogLikelihood(LifetimeData data)
    {
        double before = 0, after = 0;
        foreach (var row in data.Rows)
        {
            before += Earliest == Latest && row.Right == Latest ? row.TotalWeight : 0;
            after += Earliest == Latest && row.Left == Earliest ? row.TotalWeight : 0;
        }

        return before * after == 0 ? 0 : (before * Portable.Log(before / (before + after))) + (after * Portable.Log(after / (before + after)));
    }
}
