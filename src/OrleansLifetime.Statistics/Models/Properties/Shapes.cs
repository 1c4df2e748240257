using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>Where a density or a hazard rises and falls, read from a fine grid that reaches far into both tails.</summary>
internal static class Shapes
{
    private const int PointsPerPanel = 60;
    private const double MostNoise = 1e-3;

    // Between the parts of a law, or before them, a logarithm below this stands for zero.
    private const double LogOfNothing = -1e3;

    // Nearer than this share to an end other than zero, a time has too few digits of its distance.
    private const double NearestShare = 1e-9;

    private static readonly double[] LogOdds = [-1e5, -1e4, -1e3, -300, -100, -30, -15, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 15, 30, 100, 300, 1e3, 1e4, 1e5, 1e6, 1e8, 1e10];

    /// <summary>The local maxima of the density in rising order, with any finite end of the support that it rises towards.</summary>
    public static IReadOnlyList<double> Modes(Distribution law)
    {
        var turns = Turns(law, ModelFunction.LogPdf);
        var slope = CompiledFormula.Compile([law.Model.LogPdf.Derivative(Model.X)], law.Model.Variables, [Model.X]);
        var peaks = turns.Skip(1).Where(turn => !turn.Rises).Select(turn => law.Model.IsRough
                    ? Higher(law, Summit(law, slope, turn.Before, turn.After), Corner(law, turn.Before, turn.After))
                    : Summit(law, slope, turn.Before, turn.After));
        double[] first = turns is [{ Rises: false }, ..] && double.IsFinite(law.Minimum) ? [law.Minimum] : [];
        double[] last = turns is [.., { Rises: true }] && double.IsFinite(law.Maximum) ? [law.Maximum] : [];
        return [.. first, .. peaks, .. last];
    }

    /// <summary>constant, increasing, decreasing, bathtub, unimodal, or the stretches in order, as in decreasing-increasing-decreasing.</summary>
    public static string HazardShape(Distribution law) => Turns(law, ModelFunction.LogHazard) switch
    {
        [] => "constant",
        [{ Rises: false }, _] => "bathtub",
        [{ Rises: true }, _] => "unimodal",
        var turns => string.Join('-', turns.Select(turn => turn.Rises ? "increasing" : "decreasing")),
    };

    /// <summary>The function's logarithms, each with a bound on its rounding error.</summary>
    public static IEnumerable<(double Log, double Noise)> TrustedLogs(Distribution law, ModelFunction function, double[] times)
    {
        var (logs, tails) = (new double[times.Length], new double[3 * times.Length]);
        law.Evaluate(function, times, logs);
        law.Model.Evaluator.Tails(law.Values, times, tails);

        // The value may be the difference of two logarithms as large as log F or log S.
        double Magnifier(int i) => Math.Abs(logs[i]) + Math.Abs(tails[i]) + Math.Abs(tails[times.Length + i]);
        // A quantile function may lose its digits to a subtraction near u = 0, and to underflow near 1.
        var isInverted = law.Model.Parts.Any(part => part.Kind == LawKind.Quantile);
        double OfInversion(int i) => isInverted ? (1e-14 / Portable.Exp(tails[i])) + (1e-300 / Portable.Exp(tails[times.Length + i])) : 0;
        bool IsNothing(int i) => law.Model.IsRough && logs[i] < LogOfNothing && tails[times.Length + i] > LogOfNothing;
        return logs.Select((log, i) => IsNothing(i)
            ? (LogOfNothing, 0)
            : (log, 1e-11 + OfInversion(i) + (2e-14 * Magnifier(i)) + (10 * law.Model.Evaluator.TailError(law.Values, times[i]))));
    }

    /// <summary>Each stretch of rise or fall, with the grid points on either side of its start.</summary>
    private static List<(bool Rises, double Before, double After)> Turns(Distribution law, ModelFunction function)
    {
        static double Inside(double end, int inwards) => double.IsFinite(end) ? end + (inwards * NearestShare * Math.Abs(end)) : end;
        var (lower, upper) = (Inside(law.Minimum, 1), Inside(law.Maximum, -1));
        var times = Array.FindAll(Grid(law), time => time > lower && time < upper);
        var points = times.Zip(TrustedLogs(law, function, times), (time, value) => (Time: time, value.Log, value.Noise)).Where(point => point.Noise < MostNoise).ToList();
        var turns = new List<(bool Rises, double Before, double After)>();
        for (int i = 1, extreme = 0; i < points.Count; i++)
        {
            var (change, noise) = (points[i].Log - points[extreme].Log, points[i].Noise + points[extreme].Noise);
            if (turns.Count > 0 && change > 0 == turns[^1].Rises)
            {
                extreme = i;
            }
            else if (Math.Abs(change) > noise)
            {
                turns.Add((change > 0, points[Math.Max(0, extreme - 1)].Time, points[i].Time));
                extreme = i;
            }
        }

        return turns;
    }

    private static double[] Grid(Distribution law)
    {
        const double Last = 690;
        var support = law.Model.Support;
        var edges = law.Model.Evaluator.QuantilesOfLogOdds(law.Values, LogOdds).Concat(law.Model.IsRough ? [law.Minimum] : [])
            .Select(time => Math.Clamp(SupportAxis.PositionOf(support, time), -Last, Last)).Where(double.IsFinite).Distinct().Order().ToList();
        return [.. edges.Zip(edges.Skip(1)).SelectMany(panel => Enumerable.Range(0, PointsPerPanel)
            .Select(i => SupportAxis.TimeAt(support, panel.First + ((panel.Second - panel.First) * i / PointsPerPanel))))];
    }

    private static double Higher(Distribution law, double summit, double corner) =>
        law.DensityLn(corner) > law.DensityLn(summit) + NearestShare ? corner : summit;

    /// <summary>The highest point by ever finer grids, which need no slope and so find the top of a jump.</summary>
    private static double Corner(Distribution law, double low, double high)
    {
        const int Rounds = 12;
        var (best, logs) = (low, new double[PointsPerPanel + 1]);
        for (var round = 0; round < Rounds; round++)
        {
            double[] times = [.. Enumerable.Range(0, logs.Length).Select(i => low + ((high - low) * i / PointsPerPanel))];
            law.Evaluate(ModelFunction.LogPdf, times, logs);
            var top = logs.Index().MaxBy(each => each.Item).Index;
            (low, best, high) = (times[Math.Max(0, top - 1)], times[top], times[Math.Min(PointsPerPanel, top + 1)]);
        }

        return best;
    }

    /// <summary>Bisects for the zero of the density's slope.</summary>
    private static double Summit(Distribution law, CompiledFormula slope, double low, double high) =>
        Bisection.Boundary(high, low, time =>
    {
        Span<double> value = stackalloc double[1];
        slope.Evaluate(law.Values, [time], value);
        return !(value[0] > 0);
    });
}
