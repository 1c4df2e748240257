using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// The value of a parameter at which an end of the support meets the sample. The search measures that parameter from
/// here, in the logarithm of its distance, except that the last small step is linear and so can be taken.
/// </summary>
/// <param name="IsAbove">Whether the parameter must stay at or above the value, and not at or below it.</param>
/// <param name="Time">The observation that the end meets.</param>
/// <param name="Span">A moderate distance from the value.</param>
/// <param name="LinearShare">The share of that distance within which the coordinate is linear.</param>
internal sealed record Anchor(double Value, bool IsAbove, double Time, double Span, double LinearShare)
{
    // The first failure lies about 1/n of the span from its neighbour, and the summit is about as near.
    private const double LinearShareOfOneUnit = 0.1, LeastLinearShare = 1e-4;

    // A value that was solved for retreats by this share, so that the end still clears the time however it is rounded.
    private const double Retreat = 2e-15;

    // A parameter's range is searched out to exp of this.
    private const double FurthestPosition = 600;

    /// <summary>
    /// By parameter; none unless each moving end follows one free parameter alone. Where two ends follow the same one
    /// from the same side, the tighter comes first.
    /// </summary>
    public static ILookup<int, Anchor> Of(Model model, FitOptions options, LifetimeData data)
    {
        var anchors = new List<(int Parameter, Anchor Anchor)>();
        var ends = new[] { (End: model.Ends.Lower, IsLower: true), (End: model.Ends.Upper, IsLower: false) };
        var needed = !model.Ends.AreFixed && options.Estimator.NeedsDataInSupport() && !FollowSeveral(model, options);
        foreach (var (end, isLower) in needed ? ends : [])
        {
            if (FreeIn(end, model, options) is [var index] && Solve(model, options, end, index, isLower, data) is { } anchor)
            {
                anchors.Add((index, anchor));
            }
        }

        return anchors.OrderBy(each => each.Anchor.IsAbove ? -each.Anchor.Value : each.Anchor.Value).ToLookup(each => each.Parameter, each => each.Anchor);
    }

    /// <summary>Whether an end of the support follows more than one free parameter.</summary>
    public static bool FollowSeveral(Model model, FitOptions options) =>
        FreeIn(model.Ends.Lower, model, options).Length > 1 || FreeIn(model.Ends.Upper, model, options).Length > 1;

    /// <summary>The support must start no later than the first of these, and end no earlier than the second.</summary>
    public static (double First, double Last) TimesToHold(LifetimeData data, bool isDefective)
    {
        var (first, last) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (ref readonly var row in data.Rows)
        {
            // A survivor may be one that never fails.
            var mustFail = !isDefective || double.IsFinite(row.Right);
            first = row.Count > 0 ? Math.Min(first, row.Right) : first;
            last = row.Count > 0 && mustFail ? Math.Max(last, row.Left) : last;
        }

        return (first, last);
    }

    private static int[] FreeIn(Expr end, Model model, FitOptions options) => end.IsConstant
        ? []
        : [.. Enumerable.Range(0, model.Parameters.Count).Where(i => !options.Fixed.ContainsKey(model.Parameters[i].Name) && end.DependsOn(model.Variables[i]))];

    private static Anchor? Solve(Model model, FitOptions options, Expr end, int index, bool isLower, LifetimeData data)
    {
        var (first, last) = TimesToHold(data, model.IsDefective);
        var (time, parameter) = (isLower ? first : last, model.Parameters[index]);
        var share = Math.Max(LeastLinearShare, LinearShareOfOneUnit / data.Rows.Length);
        var spread = TypicalDistance(data, time);
        if (end == model.Variables[index])
        {
            return time > parameter.Lower && time < parameter.Upper ? new(time, !isLower, time, spread, share) : null;
        }

        double At(double position) => parameter.At(double.IsInfinity(parameter.Lower) && double.IsInfinity(parameter.Upper) ? Hyperbolic.Sinh(position) : position);
        double EndAt(double value) => end.Evaluate(name => name == parameter.Name ? value : options.Fixed[name]);
        bool Holds(double value) => isLower ? EndAt(value) <= time : EndAt(value) >= time;
        var isAbove = Holds(At(FurthestPosition));
        if (isAbove == Holds(At(-FurthestPosition)))
        {
            return null;
        }

        // Roughly on the scale of positions, and then to the last bit on the parameter's own.
        var outwards = isAbove ? 1 : -1;
        var near = Bisection.Boundary(outwards * FurthestPosition, -outwards * FurthestPosition, position => Holds(At(position)));
        var value = Bisection.Boundary(At(near), At(near - outwards), Holds);
        var span = Math.Abs(value) * Math.Min(1, spread / Math.Abs(time));
        return parameter.Allows(value) ? new(value + (outwards * Retreat * Math.Abs(value)), isAbove, time, span > 0 ? span : 1, share) : null;
    }

    /// <summary>The geometric mean of the other times' distances from this one.</summary>
    private static double TypicalDistance(LifetimeData data, double time)
    {
        var (logs, count) = (0.0, 0);
        foreach (ref readonly var row in data.Rows)
        {
            var distance = Math.Abs((double.IsFinite(row.Right) ? row.Right : row.Left) - time);
            if (row.Count > 0 && distance > 0 && double.IsFinite(distance))
            {
                (logs, count) = (logs + Portable.Log(distance), count + 1);
            }
        }

        return count > 0 ? Portable.Exp(DataScale.Rounded(logs / count, 1)) : time == 0 ? 1 : Math.Abs(time);
    }
}
