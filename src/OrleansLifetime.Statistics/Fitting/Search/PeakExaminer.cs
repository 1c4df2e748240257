using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Fitting.Search;

/// <summary>Decides what a climb has reached: a regular maximum, a bound, a ridge, a flat direction or a spike.</summary>
internal sealed class PeakExaminer(Landscape landscape)
{
    /// <summary>Up to this variance in every coordinate the curvature is trusted. Beyond it, the profiles are walked.</summary>
    public const double LargestTrustedVariance = 100;

    private const int MostSurveys = 5;

    // A gentler slope against a bound may be the rounding of a flat direction.
    private const double PressingSlope = 1e-5;

    private readonly ParameterSpace space = landscape.Space;

    /// <summary>The peak, if its derivatives alone show a maximum, in the interior or against the user's bounds. Cheap.</summary>
    public Peak? AsRegular(Summit summit) => summit.End == ClimbEnd.Peak ? AsRegular(summit.Point, LargestTrustedVariance) : null;

    public Peak? AsSpike(Summit summit) =>
        (space.Overflowing(summit.Point) is null ? Spikes.Formed(landscape, summit.Point) : Spikes.Forming(landscape, summit.Point)) is { } time
            ? Stopped(summit) with { SpikeTime = time }
            : null;

    /// <summary>Follows a summit that is not plainly regular for as long as it rises. Null if it cannot be written in doubles.</summary>
    public Peak? Examine(Summit start)
    {
        var summit = Representable(start);
        for (var surveys = 1; summit is not null; surveys++)
        {
            if ((AsRegular(summit) ?? AsSpike(summit)) is { } plain)
            {
                return plain;
            }

            var survey = new ProfileSurvey(landscape, summit, OnBounds(summit.Point, landscape.Surface.Shape(summit.Point).Gradient));
            var rose = survey.Best.Value > summit.Value + Landscape.Resolution(ProfileWalk.Level, summit.Value);
            if (!rose || surveys == MostSurveys)
            {
                var peak = rose ? Stopped(survey.Best) : survey.Settle() ?? Polished(survey.Best);
                return peak.Unfinished ? peak with { SpikeTime = Spikes.Forming(landscape, peak.Point) } : peak;
            }

            var climbed = landscape.Climb(survey.Best.Point, iterations: 200);
            summit = space.Overflowing(climbed.Point) is null ? climbed : survey.Best with { End = ClimbEnd.Level };
        }

        return null;
    }

    /// <summary>Backs away from a point whose coupled parameter overflows, by easing the power that its unit depends on.</summary>
    public Summit? Representable(Summit summit)
    {
        for (var steps = 0; space.Overflowing(summit.Point) is { Scaling: { } scaling }; steps++)
        {
            var power = space.Coordinates.ToList().FindIndex(coordinate => coordinate.Index == scaling.PowerParameter);
            if (power < 0 || steps == 100 || !double.IsFinite(summit.Value))
            {
                return null;
            }

            var eased = space.Box.Pinning(power, space.Box.Clamp(power, summit.Point[power] - (0.5 * scaling.PowerParameterExponent)));
            summit = landscape.Climb([summit.Point], _ => eased, iterations: 60)[0] with { End = ClimbEnd.Level };
        }

        return double.IsFinite(summit.Value) ? summit : null;
    }

    /// <summary>Every profile falls away from the summit, so it is a maximum however weak, unless the surface is too rough to tell.</summary>
    private Peak Polished(Summit summit)
    {
        var polished = landscape.Climb(summit.Point, iterations: 100, Landscape.Resolution(1e-12, summit.Value / 100));
        return AsRegular(polished.Point, double.MaxValue) ?? Stopped(summit);
    }

    private Peak? AsRegular(double[] point, double largestVariance)
    {
        const int MostSteps = 4;
        for (var steps = 0; steps < MostSteps && space.Overflowing(point) is null; steps++)
        {
            var shape = landscape.Surface.Shape(point);
            var courses = OnBounds(point, shape.Gradient);
            if (!double.IsFinite(shape.Value) || Information.Inverse(shape.Hessian, Array.ConvertAll(courses, course => course.Kind == CourseKind.OnBound)) is not { } covariance)
            {
                return null;
            }

            var step = Information.Times(covariance, shape.Gradient);
            var (gain, settled) = (0.0, true);
            for (var i = 0; i < step.Length; i++)
            {
                if (!(covariance[(i * step.Length) + i] <= largestVariance && Math.Abs(step[i]) < 0.05))
                {
                    return null;
                }

                gain += step[i] * shape.Gradient[i] / 2;
                settled &= Math.Abs(step[i]) < 1e-10;
            }

            if (!(gain < Landscape.Resolution(1e-5, shape.Value)))
            {
                return null;
            }

            if (settled || steps == MostSteps - 1)
            {
                return gain < Landscape.Resolution(1e-8, shape.Value) ? new Peak(point, shape.Value, courses) { Covariance = covariance } : null;
            }

            point = [.. point.Select((value, i) => space.Box.Clamp(i, value + step[i]))];
        }

        return null;
    }

    private Course[] OnBounds(double[] point, double[] gradient) => [.. point.Select((value, i) =>
    {
        var direction = gradient[i] < 0 ? -1 : 1;
        return value == space.End(i, direction) && space.IsBound(i, direction) && Math.Abs(gradient[i]) > PressingSlope ? new Course(CourseKind.OnBound, direction) : default;
    })];

    /// <summary>A point where the search could go no further. Whatever lies far from moderate values is running off.</summary>
    private Peak Stopped(Summit summit)
    {
        const double Far = 6;
        var offsets = summit.Point.Select((value, i) => value - space.Middle[i]);
        return new Peak(summit.Point, summit.Value, [.. offsets.Select(offset => Math.Abs(offset) > Far ? new Course(CourseKind.RunsOff, Math.Sign(offset)) : default)]) { Unfinished = true };
    }
}
