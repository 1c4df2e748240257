using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation;

/// <summary>
/// The method of moments, by Gauss–Newton. Moments are taken about the sample's mean in units of its deviation, which has
/// the same solutions as matching raw moments and is far better conditioned.
/// </summary>
internal sealed class MomentFitter
{
    // Of the central differences, in search coordinates.
    private const double Step = 1e-5;

    // The objective is −Σ miss² / 2, so moments that agree to seven digits are matched, and a climb goes on to ten.
    private const double Matched = -1e-14;
    private const double FinalGain = 1e-20;

    // Beyond this the equations are singular, as far as their differences can tell.
    private const double LargestSensitivity = 1e10;

    private readonly ParameterSpace space;
    private readonly int size;
    private readonly double units;
    private readonly double mean;
    private readonly double deviation;
    private readonly double unit;

    // Standardised, of every order from 0 to twice the number of equations.
    private readonly double[] sample;

    private MomentFitter(ParameterSpace space, LifetimeData data)
    {
        (this.space, size, sample) = (space, space.Dimension, new double[(2 * space.Dimension) + 1]);
        var rows = data.Rows.ToArray();
        units = rows.Sum(row => row.TotalWeight);
        mean = rows.Sum(row => row.TotalWeight * row.Left) / units;
        deviation = PointMass.Explaining(data) is null
            ? Math.Sqrt(rows.Sum(row => row.TotalWeight * (row.Left - mean) * (row.Left - mean)) / units)
            : 0;
        unit = deviation > 0 ? deviation : Portable.Exp(space.Scale.LogUnit);
        foreach (var row in rows)
        {
            var term = row.TotalWeight / units;
            for (var order = 0; order < sample.Length; order++, term *= (row.Left - mean) / unit)
            {
                sample[order] += term;
            }
        }
    }

    public static FitResult Fit(ParameterSpace space, LifetimeData data, FitOptions options, CancellationToken cancellation)
    {
        foreach (var row in data.Rows)
        {
            if (row.Kind != ObservationKind.Exact || row.IsTruncated)
            {
                throw new InputException("The method of moments needs complete data, and these are censored or truncated. Use the estimator mle.");
            }
        }

        var (fitter, landscape) = (new MomentFitter(space, data), Landscape.Of(space, data, cancellation));
        if (fitter.deviation == 0 && space.Dimension > 1)
        {
            return Fitter.WithoutEstimate(space, data, options, "No estimate exists, because all the times are tied and no law has a variance of zero. Fix the parameter that sets the spread.");
        }

        if (fitter.Solve(landscape, options) is not { } summit)
        {
            return Fitter.WithoutEstimate(space, data, options, $"No estimate exists, because the first {space.Dimension} moments are infinite at every point tried. Use the estimator mle.");
        }

        var closest = new Peak(summit.Point, landscape.Sample.Value(summit.Point), new Course[space.Dimension]);
        var (status, peak, warning) = summit.Value > Matched ? fitter.Judge(closest) : fitter.Unmatched(landscape, closest);
        return new FitResult
        {
            Space = space,
            Data = data,
            Options = options,
            Status = status,
            Parameters = space.ToParameters(summit.Point),
            LogLikelihood = peak.Value,
            Peaks = [peak],
            Warnings = warning is null ? [] : [warning],
        };
    }

    /// <summary>Starts near the likelihood's summits first, and stops at the first exact solution; failing that, the closest.</summary>
    private Summit? Solve(Landscape landscape, FitOptions options)
    {
        var random = RandomKey.FromSeed(0).With("moments").Open();
        var scattered = Starts.Scattered(landscape, options.Effort == SearchEffort.Thorough ? 16 : 4, ref random);
        var likely = GlobalSearch.Distinct(space, landscape.Climb([space.Middle, .. scattered], iterations: 20)).Take(2);
        var misfit = landscape with { Objective = new PointwiseObjective(size, points => Array.ConvertAll(points, ShapeAt)) };
        Summit? best = null;
        foreach (var start in likely.Select(summit => summit.Point).Append(space.Middle).Concat(scattered).TakeWhile(_ => !(best?.Value > Matched)))
        {
            var summit = misfit.Climb(start, iterations: 100, FinalGain);
            best = summit.Value > (best?.Value ?? double.NegativeInfinity) && !Soundness.IsBroken(landscape, summit.Point) ? summit : best;
        }

        return best;
    }

    private (FitStatus Status, Peak Peak, string? Warning) Unmatched(Landscape landscape, Peak closest)
    {
        var onBounds = Verdict.OnBounds(space, closest.Point, ShapeAt(closest.Point).Gradient);
        var stopped = new Verdict(landscape).Stopped(new Summit(closest.Point, closest.Value, ClimbEnd.Level, 0));
        var peak = closest with { Courses = [.. onBounds.Zip(stopped.Courses, (bound, far) => bound == default ? far : bound)] };
        return (FitStatus.Boundary, peak, FitWarnings.MomentsUnmatched(space, peak));
    }

    private (FitStatus Status, Peak Peak, string? Warning) Judge(Peak peak)
    {
        var (residuals, slopes) = Linearise(peak.Point);
        var inverse = Information.Inverse(ShapeOf(residuals, slopes).Hessian, new bool[size]);
        if (inverse is null || inverse.Max() > LargestSensitivity)
        {
            return (FitStatus.NotIdentified, peak, "The moments do not determine all the parameters, so this is one of many solutions. Fix a parameter, or choose a simpler model.");
        }

        // The delta method: how each coordinate moves with each sample moment, around the sample moments' covariance.
        var moves = Enumerable.Range(0, size).Select(order => Information.Times(inverse, [.. slopes.Select(column => column[order])])).ToArray();
        var covariance = new double[size * size];
        for (var i = 0; i < size * size; i++)
        {
            var (a, b) = Math.DivRem(i, size);
            var shared = (sample[a + b + 2] - (sample[a + 1] * sample[b + 1])) / (units * Weight(a + 1) * Weight(b + 1));
            for (var j = 0; j < covariance.Length; j++)
            {
                covariance[j] += shared * moves[a][j / size] * moves[b][j % size];
            }
        }

        return (FitStatus.Converged, peak with { Covariance = covariance }, null);
    }

    private double Weight(int order) => 1 + Math.Abs(sample[order]);

    private LocalShape ShapeAt(double[] point)
    {
        var (residuals, slopes) = Linearise(point);
        return ShapeOf(residuals, slopes);
    }

    private LocalShape ShapeOf(double[] residuals, double[][] slopes)
    {
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
        return new LocalShape(
            -Dot(residuals, residuals) / 2, Array.ConvertAll(slopes, column => -Dot(column, residuals)), Triangle.Build(size, (i, j) => -Dot(slopes[i], slopes[j])));
    }

    private (double[] Residuals, double[][] Slopes) Linearise(double[] point)
    {
        double[] Shifted(int i, double by) => Residuals([.. point.Select((value, k) => k == i ? value + by : value)]);
        return (Residuals(point), [.. point.Select((_, i) => Shifted(i, Step).Zip(Shifted(i, -Step), (up, down) => (up - down) / (2 * Step)).ToArray())]);
    }

    /// <summary>Large misses count by their logarithm, so that a start far from the data still finds its way.</summary>
    private double[] Residuals(double[] point)
    {
        var parameters = new double[space.Model.Parameters.Count];
        space.ToUnboundedParameters(point, parameters);
        var moments = Standardised(new Distribution(space.Model, parameters));
        return [.. Enumerable.Range(1, size).Select(order => (moments[order] - sample[order]) / Weight(order)).Select(miss => Math.CopySign(Portable.Log1p(Math.Abs(miss)), miss))];
    }

    private double[] Standardised(Distribution law)
    {
        // Raw moments are quick, but cancel when the data lie far from zero.
        var cancels = size > 1 && Math.Abs(mean) > 20 * unit;
        double[] moments = [1, .. Enumerable.Range(1, size).Select(order => (cancels ? Moments.About(law, order, mean) : law.RawMoment(order)) / Portable.Pow(unit, order))];
        for (var pass = 1; pass <= size && !cancels; pass++)
        {
            for (var order = size; order >= pass; order--)
            {
                moments[order] -= mean / unit * moments[order - 1];
            }
        }

        return moments;
    }
}
