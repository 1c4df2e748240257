using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Decides what a climb has reached: a regular maximum, a bound, a ridge, a flat direction or a spike. Every rung of the
/// search, every refit and every profile asks here. The cheap questions come first.
/// </summary>
internal sealed class Verdict(Landscape landscape)
{
    private readonly ParameterSpace space = landscape.Space;

    /// <summary>The highest regular maximum met whose coupled parameter no double can hold.</summary>
    public Summit? OutOfReach { get; private set; }

    /// <summary>A climb that has finished among moderate parameters needs no closer look. Allocates nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsOrdinary(ParameterSpace space, ReadOnlySpan<double> point, ClimbEnd end) =>
        (end == ClimbEnd.Peak || (end == ClimbEnd.Level && !space.IsRough)) && space.Remoteness(point) <= Tolerances.Moderate && !space.NearsOverflow(point);

    /// <summary>Whether the climb's height is final: it is ordinary, or has levelled off towards a smooth limit of the model.</summary>
    public static bool IsPlain(Landscape landscape, Summit summit, double gainLeft = Tolerances.Miss) =>
        IsOrdinary(landscape.Space, summit.Point, summit.End)
        || (summit.IsSettled
            && Soundness.GainBeyondReach(landscape, summit.Point) < gainLeft
            && !Spikes.HasEdge(landscape, summit.Point)
            && Soundness.Holds(landscape, summit.Point));

    /// <summary>Whether the point is a law that the data might have come from: neither rounding error, nor on a spike, nor in other labels.</summary>
    public static bool IsEstimate(Landscape landscape, Summit summit) =>
        landscape.Space.InOrder(summit.Point) == summit.Point
        && !HasSpikeAtEnd(landscape, summit.Point)
        && (IsOrdinary(landscape.Space, summit.Point, summit.End)
            || (Soundness.Holds(landscape, summit.Point)
                && (summit.IsSettled ? Spikes.Formed(landscape, summit.Point) : Spikes.Forming(landscape, summit.Point)) is null));

    /// <summary>The coordinates that press on a bound.</summary>
    public static Course[] OnBounds(ParameterSpace space, double[] point, double[] gradient)
    {
        var courses = new Course[point.Length];
        for (var i = 0; i < point.Length; i++)
        {
            var direction = gradient[i] < 0 ? -1 : 1;
            var presses = point[i] == space.End(i, direction) && Math.Abs(gradient[i]) > Tolerances.PressingSlope;
            courses[i] = presses && space.IsBound(i, direction) ? new Course(CourseKind.OnBound, direction) : default;
        }

        return courses;
    }

    /// <summary>As <see cref="AsRegular"/>, for a climb that has been finished to full precision and needs no more steps.</summary>
    public static Peak? AsFinished(ParameterSpace space, double[] point, LocalShape shape) =>
        Remainder.Of(space, point, shape, Tolerances.LargestTrustedVariance) is { IsFinal: true } remainder ? remainder.Peak : null;

    /// <summary>A plain summit as its climb left it: with a covariance, given the coordinates on bounds, if it is a peak.</summary>
    public static Peak AsReached(ParameterSpace space, Summit summit, double[] hessian)
    {
        Course CourseOf(double value, int i) => space.IsOnBound(summit.Point, i) ? new(CourseKind.OnBound, value == space.End(i, 1) ? 1 : -1) : default;
        Course[] courses = [.. summit.Point.Select(CourseOf)];
        var covariance = summit.End == ClimbEnd.Peak && IsWithinTrust(space, summit.Point) ? CovarianceGivenBounds(hessian, courses) : null;
        return new Peak(summit.Point, summit.Value, courses) { Covariance = covariance, Unfinished = covariance is null };
    }

    /// <summary>The peak, if its derivatives alone show a maximum, in the interior or against the user's bounds.</summary>
    public Peak? AsRegular(Summit summit) =>
        summit.End == ClimbEnd.Peak && IsWithinTrust(space, summit.Point) && !HasSpikeAtEnd(landscape, summit.Point)
            ? Converged(summit.Point, Tolerances.LargestTrustedVariance)
            : null;

    /// <summary>A climb that a coupled parameter's overflow has stopped is judged by where it would have gone.</summary>
    public Peak? AsSpike(Summit summit)
    {
        var (further, time) = (summit, Spikes.Formed(landscape, summit.Point));
        if (space.NearsOverflow(summit.Point))
        {
            further = landscape.WithoutReach().Climb(summit.Point, iterations: 60);
            time = Spikes.Formed(landscape, further.Point);
            if (further.End != ClimbEnd.Peak)
            {
                time ??= Spikes.Forming(landscape, further.Point);
            }
            else if (time is null && !(OutOfReach?.Value >= further.Value))
            {
                OutOfReach = further;
            }
        }

        return time is null ? null : Stopped(further) with { Point = summit.Point, Value = summit.Value, SpikeTime = time };
    }

    /// <summary>Follows a summit that is not plainly regular for as long as it rises.</summary>
    public Peak Examine(Summit summit)
    {
        // A plateau is still the best fit without a spike, though a spike may rise from its far side.
        var followed = Follow(summit);
        return followed.SpikeTime is not null
            && IsPlain(landscape, summit)
            && new RidgeSurvey(landscape, summit).Settle() is { Unfinished: false } plateau
            && Math.Abs(plateau.Value - summit.Value) < Tolerances.SameHeight
                ? plateau
                : followed;
    }

    private Peak Follow(Summit summit)
    {
        const int MostSurveys = 5;
        for (var surveys = 1; !space.NearsOverflow(summit.Point, margin: Tolerances.Moderate); surveys++)
        {
            var survey = new RidgeSurvey(landscape, summit);
            var highest = survey.Best;
            if (!highest.Value.Exceeds(summit.Value, Tolerances.Level))
            {
                // Moving along a plateau can also come upon higher ground.
                var settled = survey.Settle() ?? Polished(highest);
                if (!settled.Value.Exceeds(summit.Value, Tolerances.Level) || settled.Status == Fitting.FitStatus.Converged)
                {
                    return UnlessSpikeForms(settled);
                }

                highest = new Summit(settled.Point, settled.Value, ClimbEnd.Level, 0);
            }

            if (surveys == MostSurveys)
            {
                return UnlessSpikeForms(Stopped(highest));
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

    /// <summary>A point where the search could go no further. Whatever lies far from moderate values is running off.</summary>
    public Peak Stopped(Summit summit)
    {
        // A factor of 90 from the middle, or a coupled parameter beyond 1e±100.
        const double Far = 4.5;
        const double LogOfExtreme = 230;
        var parameters = space.ToParameters(summit.Point);
        Course CourseOf(Coordinate coordinate, int i)
        {
            var offset = summit.Point[i] - space.Middle[i];
            if (coordinate.Kind == CoordinateKind.Coupled && Portable.Log(parameters[coordinate.Index]) is var size && Math.Abs(size) > LogOfExtreme)
            {
                return new Course(CourseKind.RunsOff, Math.Sign(size));
            }

            return Math.Abs(offset) > Far ? new Course(CourseKind.RunsOff, Math.Sign(offset)) : default;
        }

        return new Peak(summit.Point, summit.Value, [.. space.Coordinates.Select(CourseOf)]) { Unfinished = true };
    }

    /// <summary>Far out, a ridge can curve like a peak.</summary>
    private static bool IsWithinTrust(ParameterSpace space, double[] point) => Enumerable.Range(0, space.Dimension).All(i =>
        point[i] - space.Middle[i] is var offset && (Math.Abs(offset) <= Tolerances.FurthestTrusted || space.IsBound(i, Math.Sign(offset))));

    /// <summary>A density that is infinite at its end may come out finite there by rounding, and so pass for a maximum on a bound.</summary>
    private static bool HasSpikeAtEnd(Landscape landscape, double[] point) =>
        landscape.Space.TouchesData(point) && Spikes.Formed(landscape, point) is not null;

    private static double[]? CovarianceGivenBounds(double[] hessian, Course[] courses) =>
        Information.Inverse(hessian, Array.ConvertAll(courses, course => course.Kind == CourseKind.OnBound));

    private Peak UnlessSpikeForms(Peak peak) => peak.Unfinished ? peak with { SpikeTime = Spikes.Forming(landscape, peak.Point) } : peak;

    /// <summary>Every profile falls away from the summit, so it is a maximum however weak, unless the surface is too rough to tell.</summary>
    private Peak Polished(Summit summit)
    {
        const double FurthestMove = 3;
        var polished = landscape.Climb(summit.Point, iterations: 100, Tolerances.At(summit.Value / 100, Tolerances.FinalGain));
        var stayed = Box.Distance(polished.Point, summit.Point) < FurthestMove;
        return (stayed ? Converged(polished.Point, double.MaxValue) : null) ?? Stopped(summit);
    }

    /// <summary>Finishes with a few full Newton steps, which at a regular maximum are short and shrink fast.</summary>
    private Peak? Converged(double[] point, double largestVariance)
    {
        const int MostSteps = 4;
        const double NoStep = 1e-10;
        for (var steps = 1; !space.NearsOverflow(point); steps++)
        {
            if (Remainder.Of(space, point, landscape.Objective.Shape(point), largestVariance) is not { } remainder)
            {
                return null;
            }

            if (remainder.Length < NoStep || steps == MostSteps)
            {
                return remainder.IsFinal ? remainder.Peak : null;
            }

            point = [.. point.Select((value, i) => space.Box.Clamp(i, value + remainder.Step[i]))];
        }

        return null;
    }

    /// <summary>The Newton step that is left near a regular maximum.</summary>
    private readonly record struct Remainder(Peak Peak, double[] Step, double Length, double Gain)
    {
        private const double ShortStep = 0.05;

        public bool IsFinal => Gain < Tolerances.At(Peak.Value, Tolerances.ClimbGain / 10);

        /// <summary>Null unless the curvature shows a maximum, and the step is short and gains little.</summary>
        public static Remainder? Of(ParameterSpace space, double[] point, LocalShape shape, double largestVariance)
        {
            var courses = OnBounds(space, point, shape.Gradient);
            if (!double.IsFinite(shape.Value) || CovarianceGivenBounds(shape.Hessian, courses) is not { } covariance)
            {
                return null;
            }

            var step = Information.Times(covariance, shape.Gradient);
            double length = 0, gain = 0, variance = 0;
            for (var i = 0; i < step.Length; i++)
            {
                length = Math.Max(length, Math.Abs(step[i]));
                gain += step[i] * shape.Gradient[i] / 2;
                variance = Math.Max(variance, covariance[(i * step.Length) + i]);
            }

            return variance <= largestVariance && length < ShortStep && gain < Tolerances.At(shape.Value, Tolerances.Level / 10)
                ? new(new Peak(point, shape.Value, courses) { Covariance = covariance }, step, length, gain)
                : null;
        }
    }
}
