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

    // A panel with less than this share of the smaller tail beyond it has too few digits of mass in the cdf.
    private const double LogLeastShare = -16;

    private readonly Distribution law;
    private readonly Func<LawPoint, double> logWeight;
    private int splits;

    private Expectation(Distribution law, Func<LawPoint, double> logWeight) => (this.law, this.logWeight) = (law, logWeight);

    /// <summary>
    /// Whether each panel takes its mass from the cdf, and only the mean of the weight from its nodes. Then a density may
    /// be infinite at an end, or have a part so narrow that no node meets it.
    /// </summary>
    private bool TrustsCdf { get; init; }

    /// <summary>The integral of the density alone, to set against its cdf.</summary>
    public static double MassOfDensity(Distribution law) => Portable.Exp(new Expectation(law, _ => 0).Over(law.Minimum, law.Maximum, []));

    /// <summary>log ∫ f^order, which is infinite where the density rises too steeply to an end of its support.</summary>
    public static double LogOfDensityPower(Distribution law, double order)
    {
        var (expectation, median) = (new Expectation(law, point => (order - 1) * point.LogPdf), law.Median);
        var (low, lowRest) = expectation.NearEnd(law.Minimum, median, order);
        var (high, highRest) = expectation.NearEnd(law.Maximum, median, order);
        return Portable.LogSum(expectation.Over(low, high, law.Model.IsRough ? Landmarks(law, spread: 0.1) : []), Portable.LogSum(lowRest, highRest));
    }

    /// <summary>log E[weight(X); from &lt; X &lt; to].</summary>
    /// <param name="law">The law of X.</param>
    /// <param name="logWeight">Smooth between the limits and the landmarks.</param>
    /// <param name="from">The lower limit.</param>
    /// <param name="to">The upper limit.</param>
    /// <param name="landmarks">Times around which the weight changes fast.</param>
    public static double Log(
        Distribution law, Func<LawPoint, double> logWeight, double from = double.NegativeInfinity, double to = double.PositiveInfinity, double[]? landmarks = null)
    {
        var expectation = new Expectation(law, logWeight) { TrustsCdf = law.Model.IsRough };
        var (low, high) = (Math.Max(from, law.Minimum), Math.Min(to, law.Maximum));
        var (start, first) = low == law.Minimum ? expectation.Sliver(low, high) : (low, double.NegativeInfinity);
        var (stop, last) = high == law.Maximum ? expectation.Sliver(high, low) : (high, double.NegativeInfinity);
        var log = Portable.LogSum(expectation.Over(start, stop, landmarks ?? []), Portable.LogSum(first, last));
        var never = from < to && to == double.PositiveInfinity ? law.Model.Evaluator.LogNeverFailing(law.Values) : double.NegativeInfinity;
        return never == double.NegativeInfinity
            ? log
            : Portable.LogSum(log, never + logWeight(new LawPoint(to, Portable.Log(-Portable.Expm1(never)), never, double.NegativeInfinity)));
    }

    /// <summary>Quantiles spread around the given log odds.</summary>
    public static double[] Landmarks(Distribution law, double centre = 0, double spread = 1) =>
        law.Model.Evaluator.QuantilesOfLogOdds(law.Values, Array.ConvertAll(LogOddsSteps, step => centre + (spread * step)));

    /// <summary>
    /// Doubles cannot get near an end inside the axis. So the integral of f^order stops short of it, and the rest is
    /// that of the power of the distance which the density follows there.
    /// </summary>
    private (double Stop, double LogRest) NearEnd(double end, double median, double order)
    {
        const double NearestShare = 1e-7, Further = 4;
        if (!double.IsFinite(SupportAxis.PositionOf(law.Model.Support, end)))
        {
            return (end, double.NegativeInfinity);
        }

        var (near, far) = (end + ((median - end) * NearestShare), end + ((median - end) * NearestShare * Further));
        var power = 1 + (order * (law.DensityLn(far) - law.DensityLn(near)) / Portable.Log((far - end) / (near - end)));
        var rest = (order * law.DensityLn(near)) + Portable.Log(Math.Abs(near - end) / power);
        return (near, power < Further * NearestShare ? double.PositiveInfinity : double.IsNaN(rest) ? double.NegativeInfinity : rest);
    }

    /// <summary>
    /// The last stretch before an end inside the axis, where doubles are too coarse for a rule but an infinite density has mass.
    /// If that mass goes as the distance to the power α, its mean log distance is 1/α below the greatest, and the weight is read there.
    /// </summary>
    private (double Stop, double Log) Sliver(double end, double otherLimit)
    {
        const double ShareOfEnd = 1e-12, ShareOfBulk = 1e-4;
        if (!law.Model.HasEnds || !double.IsFinite(SupportAxis.PositionOf(law.Model.Support, end)) || otherLimit == end)
        {
            return (end, double.NegativeInfinity);
        }

        var isLower = end == law.Minimum;
        var bulk = Math.Min(Math.Abs(law.Median - end), Math.Abs(otherLimit - end));
        var stop = end + ((isLower ? 1 : -1) * Math.Min(ShareOfEnd * Math.Abs(end), ShareOfBulk * bulk));
        var (tails, logPdf) = (TailsAt(stop), law.DensityLn(stop));
        var logMass = isLower ? tails.LogCdf : tails.LogSurvival;
        var power = Portable.Exp(Portable.Log(Math.Abs(stop - end)) + logPdf - logMass);
        if (!(power is > 0 and < 1) || (!isLower && law.Model.IsDefective) || isLower != (otherLimit > end))
        {
            return (end, double.NegativeInfinity);
        }

        var (logCdf, logSurvival) = isLower ? (logMass - 1, tails.LogSurvival) : (tails.LogCdf, logMass - 1);
        return (stop, logMass + logWeight(new LawPoint(end + ((stop - end) * power / (1 + power)), logCdf, logSurvival, logPdf + (1 / power) - 1)));
    }

    private double Over(double from, double to, double[] landmarks)
    {
        var support = law.Model.Support;
        var (low, high) = (SupportAxis.PositionOf(support, from), SupportAxis.PositionOf(support, to));
        if (!(low < high))
        {
            return double.IsNaN(from) || double.IsNaN(to) ? double.NaN : double.NegativeInfinity;
        }

        var centres = new[] { from, to }.Select(TailsAt).Select(tails => tails.LogCdf - tails.LogSurvival).Where(odds => Math.Abs(odds) > 6 && double.IsFinite(odds));
        var times = centres.Append(0).SelectMany(centre => Landmarks(law, centre)).Concat(landmarks);
        var inside = times.Select(time => SupportAxis.PositionOf(support, time)).Where(edge => edge > low && edge < high && Math.Abs(edge) < LastPosition);
        List<double> edges = [.. inside.Concat(new[] { low, high }.Where(double.IsFinite)).DefaultIfEmpty(0).Distinct().Order()];
        return Integrate(edges, double.IsInfinity(low), double.IsInfinity(high));
    }

    private TruncatedLaw.Tails TailsAt(double x) =>
        new(law.Model.Evaluator.Evaluate(ModelFunction.LogCdf, law.Values, x), law.Model.Evaluator.Evaluate(ModelFunction.LogSurvival, law.Values, x));

    private double Integrate(List<double> edges, bool openBelow, bool openAbove)
    {
        var width = edges.Count > 1 ? Math.Max(1e-9, (edges[^1] - edges[0]) / edges.Count) : 1;
        var beyond = Portable.LogSum(
            openBelow ? Extend(edges, edges[0], -width) : double.NegativeInfinity,
            openAbove ? Extend(edges, edges.Max(), width) : double.NegativeInfinity);
        edges.Sort();
        var panels = edges.Zip(edges.Skip(1), (from, to) => (From: from, To: to, Log: Panel(from, to))).ToList();
        var total = panels.Aggregate(beyond, (sum, panel) => Portable.LogSum(sum, panel.Log));
        return double.IsFinite(total) ? panels.Aggregate(beyond, (sum, panel) => Portable.LogSum(sum, Refine(panel.From, panel.To, panel.Log, total))) : total;
    }

    /// <summary>Adds ever wider panels out to the end of the doubles, and returns the log of the integral beyond them.</summary>
    private double Extend(List<double> edges, double start, double width)
    {
        List<double> added = [];
        for (var edge = start; edge * Math.Sign(width) < LastPosition; width *= 2)
        {
            added.Add(edge = Math.Clamp(edge + width, -LastPosition, LastPosition));
        }

        var logs = LogIntegrand([.. added], logWeight);
        var last = Array.FindLastIndex(logs, log => log > double.NegativeInfinity);
        if (last < 0 || (added[last] * Math.Sign(width) < FarPosition && last + 1 < added.Count))
        {
            edges.AddRange(added.Take(last + 2));
            return double.NegativeInfinity;
        }

        // A power tail is a straight line here.
        const double Back = 8;
        edges.AddRange(added.Take(last + 1));
        var decay = (LogIntegrand([added[last] - (Back * Math.Sign(width))], logWeight)[0] - logs[last]) / Back;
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
        var halves = Portable.LogSum(left, right);
        total = Math.Max(total, halves);
        var settled = !(Math.Abs(Portable.Exp(halves - total) - Portable.Exp(whole - total)) > Portable.Exp(LogTolerance));
        return settled || ++splits > MaxSplits ? halves : Portable.LogSum(Refine(from, middle, left, total), Refine(middle, to, right, total));
    }

    private double Panel(double from, double to)
    {
        var positions = new double[GaussLegendre.Count];
        for (var i = 0; i < positions.Length; i++)
        {
            positions[i] = from + ((to - from) * GaussLegendre.Node(i));
        }

        var log = LogRule(LogIntegrand(positions, logWeight), to - from);
        if (!TrustsCdf)
        {
            return log;
        }

        var (before, after) = (TailsAt(SupportAxis.TimeAt(law.Model.Support, from)), TailsAt(SupportAxis.TimeAt(law.Model.Support, to)));
        var (mass, seen) = (TruncatedLaw.LogBetween(before, after), LogRule(LogIntegrand(positions, _ => 0), to - from));
        return double.IsFinite(seen) && mass > Math.Min(after.LogCdf, before.LogSurvival) + LogLeastShare ? log - seen + mass : log;
    }

    private static double LogRule(double[] logs, double width)
    {
        var (top, sum) = (logs.Max(), 0.0);
        for (var i = 0; i < logs.Length; i++)
        {
            sum += GaussLegendre.Weight(i) * Portable.Exp(logs[i] - top);
        }

        return double.IsFinite(top) ? top + Portable.Log(sum * width) : top;
    }

    /// <summary>Where a formula has overflowed into NaN, the density is taken as zero.</summary>
    private double[] LogIntegrand(double[] positions, Func<LawPoint, double> logFactor)
    {
        var (count, support) = (positions.Length, law.Model.Support);
        var (times, values) = (Array.ConvertAll(positions, position => SupportAxis.TimeAt(support, position)), new double[3 * count]);
        law.Model.Evaluator.Tails(law.Values, times, values);
        for (var i = 0; i < count; i++)
        {
            var point = new LawPoint(times[i], values[i], values[count + i], values[(2 * count) + i]);
            var log = double.IsFinite(point.LogPdf) ? logFactor(point) + point.LogPdf + SupportAxis.LogSpeed(support, positions[i]) : double.NaN;
            times[i] = double.IsNaN(log) ? double.NegativeInfinity : log;
        }

        return times;
    }
}
