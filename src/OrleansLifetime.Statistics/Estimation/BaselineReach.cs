using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation;

/// <summary>
/// A regression's parameters are kept as they are at η = 0. Where that lies far outside the design, as with calendar
/// years, a scale may underflow, or a share round to 1, in the estimate or in the refits around it.
/// </summary>
internal static class BaselineReach
{
    /// <summary>The standard errors by which a profile strays from the estimate at most, and refits of refits.</summary>
    public const double OfProfile = 3, OfRefits = 6;

    // On the unconstrained scale: 1e±250, and the margin that leaves a parameter some digits of its distance from an end other than zero.
    private const double Furthest = 575, Margin = 8;

    /// <summary>Null if every centred parameter keeps its digits within so many standard errors of these values.</summary>
    /// <param name="errors">By parameter; NaN where there is none.</param>
    public static string? Fault(ParameterSpace space, double[] parameters, double[]? errors = null, double reach = 0)
    {
        bool IsLost(Coordinate each)
        {
            var (value, parameter) = (parameters[each.Index], each.Parameter);
            var (below, above) = (value - parameter.Lower, parameter.Upper - value);
            var (position, slope) = each.Kind switch
            {
                CoordinateKind.Above or CoordinateKind.Coupled => (Portable.Log(below), below),
                CoordinateKind.Below => (Portable.Log(above), above),
                CoordinateKind.Between => (Portable.Log(below / above), below * above / (below + above)),
                _ => (0, double.PositiveInfinity),
            };
            var stray = errors?[each.Index] / slope is > 0 and { } error ? reach * error : 0;
            return !(position - stray > Math.Max(-Furthest, each.Walls.Lower + Margin) && position + stray < Math.Min(Furthest, each.Walls.Upper - Margin));
        }

        return space.Coordinates.Where(each => each.IsCentred).FirstOrDefault(IsLost) is { } lost
            ? $"{lost.Parameter.Name}, where all the terms are zero, is too extreme for a floating-point number. {space.Model.Regression!.Design.AdviceOnOrigin}"
            : null;
    }
}
