using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Search;

/// <summary>What the likelihood says of one coordinate at a peak.</summary>
internal enum CourseKind
{
    Determined,
    OnBound,

    /// <summary>The likelihood rises, or levels off, as the coordinate runs to a limit.</summary>
    RunsOff,

    /// <summary>Others make up for any change in it.</summary>
    Flat,

    /// <summary>With others, it sets an end of the support that lies on a failure.</summary>
    MeetsData,
}

/// <param name="Kind">What the likelihood says.</param>
/// <param name="Direction">Towards the bound or the limit: −1 or 1.</param>
internal readonly record struct Course(CourseKind Kind, int Direction = 0);

/// <summary>A summit that has been examined.</summary>
internal sealed record Peak(double[] Point, double Value, Course[] Courses)
{
    /// <summary>The inverse information in the coordinates, given those on a bound or limit; null where it does not exist.</summary>
    public double[]? Covariance { get; init; }

    /// <summary>The failure time under a spike: this is then no maximum, only where a climb stopped.</summary>
    public double? SpikeTime { get; init; }

    /// <summary>Doubles ran out, or the surface was too rough, before the likelihood levelled off.</summary>
    public bool Unfinished { get; init; }

    public FitStatus Status =>
        SpikeTime is not null || Unfinished ? FitStatus.Boundary
        : Has(CourseKind.Flat) ? FitStatus.NotIdentified
        : Has(CourseKind.OnBound) || Has(CourseKind.RunsOff) || Has(CourseKind.MeetsData) ? FitStatus.Boundary
        : FitStatus.Converged;

    public bool Has(CourseKind kind)
    {
        foreach (var course in Courses)
        {
            if (course.Kind == kind)
            {
                return true;
            }
        }

        return false;
    }
}
