using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// Draws from a law that has no closed quantile, by inversion of polynomial pieces (Derflinger, Hörmann and Leydold 2010).
/// The position on the <see cref="SupportAxis"/> is interpolated in v = ln(−ln S), in which a Weibull's is a straight line.
/// Beyond the pieces, and in any that is not as accurate as the solver, the solver is asked.
/// </summary>
internal sealed class QuantileTable
{
    private const int Pieces = 16, Nodes = 12;

    // From a cdf of 2e-6 to a survival of 2e-9.
    private const double Lowest = -13, Width = 1;

    // An error in v, and so a relative error in the smaller tail's probability of about as much.
    private const double Tolerance = 1e-10;

    private static readonly CompiledFormula LogHazards = CompiledFormula.Compile([Expr.Log(-Model.X)], [], [Model.X]);
    private static readonly CompiledFormula PositiveTimes = CompiledFormula.Compile([Expr.Exp(Model.X)], [], [Model.X]);
    private static readonly CompiledFormula RealTimes = CompiledFormula.Compile([Hyperbolic.Sinh(Model.X)], [], [Model.X]);

    // Chebyshev's extreme points, cos(kπ / 11), written out so that no platform's cosine enters a result.
    private static readonly double[] Abscissas =
    [
        -1, -0.9594929736144974, -0.8412535328311812, -0.654860733945285, -0.41541501300188644, -0.14231483827328514,
        0.14231483827328514, 0.41541501300188644, 0.654860733945285, 0.8412535328311812, 0.9594929736144974, 1,
    ];

    private readonly Distribution law;

    // Newton's divided differences, piece after piece. Those of a piece that failed are NaN.
    private readonly double[] differences = new double[Pieces * Nodes];

    public QuantileTable(Distribution law)
    {
        this.law = law;
        for (var i = 0; i < differences.Length; i++)
        {
            differences[i] = -Portable.Exp(Lowest + (Width * ((i / Nodes) + ((1 + Abscissas[i % Nodes]) / 2))));
        }

        law.QuantilesOfLogSurvival(differences, differences);
        for (var piece = 0; piece < Pieces; piece++)
        {
            Interpolate(differences.AsSpan(piece * Nodes, Nodes));
        }
    }

    /// <summary>Turns log survivals into times in place.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToTimes(Span<double> values)
    {
        const int Chunk = 256;
        Span<double> buffer = stackalloc double[Chunk];
        for (; !values.IsEmpty; values = values[Math.Min(Chunk, values.Length)..])
        {
            var times = buffer[..Math.Min(Chunk, values.Length)];
            LogHazards.Evaluate([], values[..times.Length], times);
            foreach (ref var value in times)
            {
                value = PositionAt(value);
            }

            (law.Model.Support == Support.Real ? RealTimes : PositiveTimes).Evaluate([], times, times);
            SolveMissing(values[..times.Length], times);
            times.CopyTo(values);
        }
    }

    /// <summary>Turns the times at a piece's nodes into divided differences of their positions.</summary>
    private void Interpolate(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = SupportAxis.PositionOf(law.Model.Support, value);
        }

        var slope = (values[^1] - values[0]) / Width;
        for (var order = 1; order < Nodes; order++)
        {
            for (var i = Nodes - 1; i >= order; i--)
            {
                values[i] = (values[i] - values[i - 1]) / (Abscissas[i] - Abscissas[i - order]);
            }
        }

        // The size of the interpolant's two highest Chebyshev coefficients. The nodes' symmetry leaves Newton's last but one
        // to differ from the power's by the highest alone.
        var error = (Math.Abs(values[^1]) / (1 << (Nodes - 2))) + (Math.Abs(values[^2] + values[^1]) / (1 << (Nodes - 3)));
        if (!(error < Tolerance * slope))
        {
            values.Fill(double.NaN);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PositionAt(double v)
    {
        var place = (v - Lowest) / Width;
        if (place is not (>= 0 and < Pieces))
        {
            return double.NaN;
        }

        var piece = (int)place;
        var t = (2 * (place - piece)) - 1;
        var own = differences.AsSpan(piece * Nodes, Nodes);
        var position = own[Nodes - 1];
        for (var i = Nodes - 2; i >= 0; i--)
        {
            position = Math.FusedMultiplyAdd(position, t - Abscissas[i], own[i]);
        }

        return position;
    }

    private void SolveMissing(ReadOnlySpan<double> logSurvivals, Span<double> times)
    {
        Span<double> missing = stackalloc double[times.Length];
        var count = 0;
        for (var i = 0; i < times.Length; i++)
        {
            if (double.IsNaN(times[i]))
            {
                missing[count++] = logSurvivals[i];
            }
        }

        law.QuantilesOfLogSurvival(missing[..count], missing[..count]);
        for (int i = 0, next = 0; next < count; i++)
        {
            times[i] = double.IsNaN(times[i]) ? missing[next++] : times[i];
        }
    }
}
