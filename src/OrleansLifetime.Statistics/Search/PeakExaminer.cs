using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>Decides what a climb has reached: a regular maximum, a bound, a ridge, a flat direction or a spike.</summary>
internal sealed class PeakExaminer(Landscape landscape)
{
    /// <summary>Up to this variance in every coordinate the curvature is trusted. Beyond it, the profiles are walked.</summary>
    public const double LargestTrustedVariance = 100;

    private const int MostSurveys = 5;

    // Further than this from moderate values, a curvature may be nothing but rounding.
    private const double FurthestTrusted = 16;

    // A gentler slope against a bound may be the rounding of a flat direction.
    private const double PressingSlope = 1e-5;

    private readonly ParameterSpace space = landscape.Space;

    /// <summary>The highest regular maximum met whose coupled parameter no double can hold.</summary>
    public Summit? OutOfReach { get; private set; }

    /// <summary>The peak, if its derivatives alone show a maximum, in the interior or against the user's bounds. Cheap.</summary>
    public Peak? AsRegular(Summit summit) =>
        summit.End == ClimbEnd.Peak && !summit.Point.Where((value, i) => Math.Abs(value - space.Middle[i]) > FurthestTrusted && !space.IsBound(i, Math.Sign(value - space.Middle[i]))).Any()
            ? AsRegular(summit.Point, LargestTrustedVariance)
            : null;

    /// <summary>A climb that a coupled parameter's overflow has stopped is judged by where it would have gone.</summary>
    public Peak? AsSpike(Summit summit)
    {
        var walled = space.NearsOverflow(summit.Point);
        var further = walled ? landscape.WithoutReach().Climb(summit.Point, iterations: 60) : summit;
        var time = Spikes.Formed(landscape, further.Point) ?? (walled && further.End != ClimbEnd.Peak ? Spikes.Forming(landscape, further.Point) : null);
        if (time is null && walled && further.End == ClimbEnd.Peak && !(OutOfReach?.Value >= further.Value))
        {
            OutOfReach = further;
        }

        return time is null ? null : Stopped(further) with { Point = summit.Point, Value = summit.Value, SpikeTime = time };
    }

    /// <summary>A place on the spike that is wide enough for the rounded parameters still to hit the failure.</summary>
    public Peak Reportable(Peak spike)
    {
        bool SurvivesRounding(double[] point, double value) => Math.Abs(landscape.Surface.Value(space.ToPoint(space.ToParameters(point))) - value) < 1e-3;
        for (var reach = 24.0; reach > 1 && !SurvivesRounding(spike.Point, spike.Value); reach /= 2)
        {
            double[] Corner(double offset) => [.. space.Middle.Select((middle, i) => space.Box.Clamp(i, middle + offset))];
            var nearer = landscape.Climb([spike.Point, space.Middle], _ => new Box(Corner(-reach), Corner(reach)), iterations: 100).MaxBy(summit => summit.Value)!;
            spike = spike with { Point = nearer.Point, Value = nearer.Value };
        }

        return spike;
    }

    /// <summary>Follows a summit that is not plainly regular for as long as it rises.</summary>
    public Peak Examine(Summit summit)
    {
        for (var surveys = 1; !space.NearsOverflow(summit.Point); surveys++)
        {
            var survey = new ProfileSurvey(landscape, summit, OnBounds(summit.Point, landscape.Surface.Shape(summit.Point).Gradient));
            var ceiling = summit.Value + Landscape.Resolution(ProfileWalk.Level, summit.Value);
            var settled = survey.Best.Value > ceiling ? null : survey.Settle();

            // Moving along a plateau can also come upon higher ground.
            var highest = settled?.Value > ceiling ? new Summit(settled.Point, settled.Value, ClimbEnd.Level, 0) : survey.Best;
            if (highest.Value <= ceiling || surveys == MostSurveys)
            {
                var peak = highest.Value > ceiling ? Stopped(highest) : settled ?? Polished(highest);
                return peak.Unfinished ? peak with { SpikeTime = Spikes.Forming(landscape, peak.Point) } : peak;
            }

            var climbed = landscape.Climb(highest.Point, iterations: 200);
            summit = Soundness.IsBroken(landscape, climbed.Point) ? highest with { End = ClimbEnd.Level } : climbed;
            if ((AsRegular(summit) ?? AsSpike(summit)) is { } plain)
            {
                return plain;
            }
        }

        return Stopped(summit);
    }

    /// <summary>Every profile falls away from the summit, so it is a maximum however weak, unless the surface is too rough to tell.</summary>
    private Peak Polished(Summit summit)
    {
        var polished = landscape.Climb(summit.Point, iterations: 100, Landscape.Resolution(1e-12, summit.Value / 100));
        var stayed = polished.Point.Zip(summit.Point).All(pair => Math.Abs(pair.First - pair.Second) < 3);
        return (stayed ? AsRegular(polished.Point, double.MaxValue) : null) ?? Stopped(summit);
    }

    private Peak? AsRegular(double[] point, double largestVariance)
    {
        const int MostSteps = 4;
        for (var steps = 0; steps < MostSteps && !space.NearsOverflow(point); steps++)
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
        const double Far = 4.5;
        var parameters = space.ToParameters(summit.Point);
        var offsets = space.Coordinates.Select((coordinate, i) =>
            coordinate.Kind == CoordinateKind.Coupled && parameters[coordinate.Index] is var value and (< 1e-100 or > 1e100) ? Math.CopySign(2 * Far, value - 1) : summit.Point[i] - space.Middle[i]);
        return new Peak(summit.Point, summit.Value, [.. offsets.Select(offset => Math.Abs(offset) > Far ? new Course(CourseKind.RunsOff, Math.Sign(offset)) : default)]) { Unfinished = true };
    }
}
