using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>A point of the support with the law's values there.</summary>
internal readonly record struct LawPoint(double X, double LogCdf, double LogSurvival, double LogPdf);

/// <summary>
/// Integrates a positive weight against a density, wholly in logs, by adaptive Gauss–Legendre on the <see cref="SupportAxis"/>.
/// Panels start at quantiles, so no mass is missed, and run to the end of the doubles, where the integrand's slope tells
/// whether the integral is finite.
/// </summary>
internal sealed class Expectation
{
    private const double LogTolerance = -25;
    private const double FarPosition = 100, LastPosition = 700;
    private const int MaxSplits = 2000;

    private static readonly double[] LogOddsSteps = [-35, -15, -6, -2, 0, 2, 6, 15, 35];

    private readonly Distribution law;
    private readonly Func<LawPoint, double> logWeight;
    private int splits;

    private Expectation(Distribution law, Func<LawPoint, double> logWeight) => (this.law, this.logWeight) = (law, logWeight);

    /// <summary>log E[weight(X); from &lt; X &lt; to].</summary>
    /// <param name="law">The law of X.</param>
    /// <param name="logWeight">Smooth between the limits and the landmarks.</param>
    /// <param name="from">The lower limit.</param>
    /// <param name="to">The upper limit.</param>
    /// <param name="landmarks">Times around which the weight changes fast.</param>
    public static double Log(
        Distribution law, Func<LawPoint, double> logWeight, double from = double.NegativeInfinity, double to = double.PositiveInfinity, double[]? landmarks = null)
    {
        var support = law.Model.Support;
        var (low, high) = (SupportAxis.PositionOf(support, from), SupportAxis.PositionOf(support, to));
        if (!(low < high))
        {
            return double.IsNaN(from) || double.IsNaN(to) ? double.NaN : double.NegativeInfinity;
        }

        double Value(ModelFunction function, double x) => law.Model.Evaluator.Evaluate(function, law.Values, x);
        var centres = new[] { from, to }.Select(x => Value(ModelFunction.LogCdf, x) - Value(ModelFunction.LogSurvival, x)).Where(odds => Math.Abs(odds) > 6 && double.IsFinite(odds));
        var times = centres.Append(0).SelectMany(centre => Landmarks(law, centre)).Concat(landmarks ?? []);
        List<double> edges = [.. times.Select(time => SupportAxis.PositionOf(support, time)).Where(edge => edge > low && edge < high && Math.Abs(edge) < LastPosition)];
        edges = [.. edges.Concat(new[] { low, high }.Where(double.IsFinite)).DefaultIfEmpty(0).Distinct().Order()];
        return new Expectation(law, logWeight).Integrate(edges, double.IsInfinity(low), double.IsInfinity(high));
    }

    /// <summary>Quantiles spread around the given log odds.</summary>
    public static double[] Landmarks(Distribution law, double centre = 0, double spread = 1) =>
        law.Model.Evaluator.QuantilesOfLogOdds(law.Values, Array.ConvertAll(LogOddsSteps, step => centre + (spread * step)));

    public static double LogSum(double a, double b) =>
        double.IsInfinity(a) || double.IsInfinity(b) ? Math.Max(a, b) : Math.Max(a, b) + Portable.Log1p(Portable.Exp(-Math.Abs(a - b)));

    private double Integrate(List<double> edges, bool openBelow, bool openAbove)
    {
        var width = edges.Count > 1 ? Math.Max(1e-9, (edges[^1] - edges[0]) / edges.Count) : 1;
        var beyond = LogSum(
            openBelow ? Extend(edges, edges[0], -width) : double.NegativeInfinity,
            openAbove ? Extend(edges, edges.Max(), width) : double.NegativeInfinity);
        edges.Sort();
        var panels = edges.Zip(edges.Skip(1), (from, to) => (From: from, To: to, Log: Panel(from, to))).ToList();
        var total = panels.Aggregate(beyond, (sum, panel) => LogSum(sum, panel.Log));
        return double.IsFinite(total) ? panels.Aggregate(beyond, (sum, panel) => LogSum(sum, Refine(panel.From, panel.To, panel.Log, total))) : total;
    }

    /// <summary>Adds ever wider panels out to the end of the doubles, and returns the log of the integral beyond them.</summary>
    private double Extend(List<double> edges, double start, double width)
    {
        List<double> added = [];
        for (var edge = start; edge * Math.Sign(width) < LastPosition; width *= 2)
        {
            added.Add(edge = Math.Clamp(edge + width, -LastPosition, LastPosition));
        }

        var logs = LogIntegrand([.. added]);
        var last = Array.FindLastIndex(logs, log => log > double.NegativeInfinity);
        if (last < 0 || (added[last] * Math.Sign(width) < FarPosition && last + 1 < added.Count))
        {
            edges.AddRange(added.Take(last + 2));
            return double.NegativeInfinity;
        }

        // A power tail is a straight line here.
        const double Back = 8;
        edges.AddRange(added.Take(last + 1));
        var decay = (LogIntegrand([added[last] - (Back * Math.Sign(width))])[0] - logs[last]) / Back;
        return logs[last] < -1e6 ? double.NegativeInfinity : decay > 1e-10 ? logs[last] - Portable.Log(decay) : double.PositiveInfinity;
    }

    private double Refine(double from, double to, double whole, double total)
    {
        if (whole < total + (3 * LogTolerance))
        {
            return whole;
        }

        var middle = 0.5 * (from + to);
        var (left, right) = (Panel(from, middle), Panel(middle, to));
        var halves = LogSum(left, right);
        total = Math.Max(total, halves);
        var settled = !(Math.Abs(Portable.Exp(halves - total) - Portable.Exp(whole - total)) > Portable.Exp(LogTolerance));
        return settled || ++splits > MaxSplits ? halves : LogSum(Refine(from, middle, left, total), Refine(middle, to, right, total));
    }

    private double Panel(double from, double to)
    {
        var positions = new double[GaussLegendre.Count];
        for (var i = 0; i < positions.Length; i++)
        {
            positions[i] = from + ((to - from) * GaussLegendre.Node(i));
        }

        var logs = LogIntegrand(positions);
        var (top, sum) = (logs.Max(), 0.0);
        for (var i = 0; i < logs.Length; i++)
        {
            sum += GaussLegendre.Weight(i) * Portable.Exp(logs[i] - top);
        }

        return double.IsFinite(top) ? top + Portable.Log(sum * (to - from)) : top;
    }

    /// <summary>Where a formula has overflowed into NaN, the density is taken as zero.</summary>
    private double[] LogIntegrand(double[] positions)
    {
        var (count, support) = (positions.Length, law.Model.Support);
        var (times, values) = (Array.ConvertAll(positions, position => SupportAxis.TimeAt(support, position)), new double[3 * count]);
        law.Model.Evaluator.Tails(law.Values, times, values);
        for (var i = 0; i < count; i++)
        {
            var point = new LawPoint(times[i], values[i], values[count + i], values[(2 * count) + i]);
            var log = double.IsFinite(point.LogPdf) ? logWeight(point) + point.LogPdf + SupportAxis.LogSpeed(support, positions[i]) : double.NaN;
            times[i] = double.IsNaN(log) ? double.NegativeInfinity : log;
        }

        return times;
    }
}
