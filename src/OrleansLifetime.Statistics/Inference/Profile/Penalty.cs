using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>
/// Draws a function g of the parameters to a goal. With the stretch s = g − goal, what is maximised is the augmented Lagrangian
/// ln L − λ s − k s² / 2 (Nocedal and Wright 2006, section 17.3). Wherever that has its maximum is an exact point of g's profile.
/// </summary>
/// <param name="Stiffness">k.</param>
/// <param name="Multiplier">λ.</param>
internal readonly record struct Penalty(double Goal, double Stiffness, double Multiplier = 0)
{
    /// <summary>λ + k s. At a maximum it is the slope of the profile.</summary>
    public double Pull(double stretch) => Multiplier + (Stiffness * stretch);

    /// <summary>Turns the likelihood's jet into the penalised one. A jet is a value, a gradient and a packed Hessian.</summary>
    public void Apply(Span<double> jet, ReadOnlySpan<double> point, TargetSurface surface)
    {
        if (!double.IsFinite(jet[0]))
        {
            return;
        }

        Span<double> target = stackalloc double[jet.Length];
        surface.Differentiate(point, target);
        var (size, stretch) = (point.Length, target[0] - Goal);
        var pull = Pull(stretch);
        jet[0] -= (Multiplier + pull) * stretch / 2;
        for (var i = 0; i < size; i++)
        {
            jet[1 + i] -= pull * target[1 + i];
            for (var j = 0; j <= i; j++)
            {
                var entry = 1 + size + Triangle.Index(i, j);
                jet[entry] -= (Stiffness * target[1 + i] * target[1 + j]) + (pull * target[entry]);
            }
        }
    }
}
