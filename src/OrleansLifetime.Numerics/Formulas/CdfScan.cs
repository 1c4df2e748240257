using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas;

internal enum CdfFlaw
{
    Undefined,
    WrongStart,
    WrongEnd,
    Falls,
    OutOfRange,
}

/// <summary>How a formula fails to be a cdf at <paramref name="X"/>, where it has this <paramref name="Value"/>.</summary>
/// <param name="Before">The value that it falls from.</param>
internal sealed record CdfDefect(CdfFlaw Flaw, double X, double Value, double Before = double.NaN);

/// <summary>
/// Evaluates a formula across its whole support, to see whether it is a cdf. It judges only by values that rounding and
/// overflow have left intact, so that a sound formula is never refused for its arithmetic.
/// </summary>
internal sealed class CdfScan
{
    /// <summary>A cdf may miss its limits, or fall, by this much.</summary>
    private const double Slack = 1e-7;

    /// <summary>A value counts only if its rounding error is well within the slack.</summary>
    private const double MostError = Slack / 10;

    /// <summary>A value with an error this small is as good as exact, so a NaN beside it is not the work of rounding.</summary>
    private const double Exact = 1e-13;

    /// <summary>This near to 0 or 1 the cdf has reached its limit, and overflow further out is no fault.</summary>
    private const double AtLimit = 1e-12;

    /// <summary>A step of the formula as large as this may have overflowed.</summary>
    private const double Overflow = 1e300;

    /// <summary>Beyond this x, and below its reciprocal, overflow is to be expected.</summary>
    private const double Far = 1e9;

    /// <summary>A cdf that closes a hundredth of its gap over the outermost points is still on its way to the limit.</summary>
    private const double StillClosing = 0.99;

    /// <summary>How many points that takes: at the end of the doubles half the range of log x, and before it a few.</summary>
    private const int OutermostAtEnd = 14, OutermostBefore = 3;

    /// <summary>log x = 1.03·sinh(i / 20): 5% apart around 1, and thinning out to 1e±300.</summary>
    private static readonly double[] Magnitudes =
        [.. Enumerable.Range(-144, 289).Select(i => Portable.Exp((Portable.Exp(i / 20.0) - Portable.Exp(-i / 20.0)) * 0.515))];

    private readonly CompiledFormula formula;
    private readonly Func<double[], (double Lower, double Upper)> endsAt;

    /// <param name="endsAt">The ends of the support at given parameters.</param>
    /// <param name="knownError">That of a cdf which is computed numerically, and so has no steps to watch.</param>
    public CdfScan(Expr cdf, IReadOnlyList<Expr> parameters, Expr x, Func<double[], (double, double)> endsAt, double? knownError = null)
    {
        var steps = Expr.Nodes(cdf).Where(node => !node.IsConstant || double.IsFinite(node.Value));
        Expr[] outputs = knownError is { } error
            ? [cdf, error, 0]
            : [cdf, RoundingError.Of(cdf), steps.Aggregate(Expr.Zero, (largest, node) => Expr.Max(Expr.Abs(node), largest))];
        (formula, this.endsAt) = (CompiledFormula.Compile(outputs, parameters, [x]), endsAt);
    }

    /// <summary>Whether the cdf may end below 1.</summary>
    public bool IsDefective { get; init; }

    /// <summary>For moderate parameters, at which the cdf must be defined and run from 0 to 1 within the doubles.</summary>
    public CdfDefect? AnyDefect(double[] parameters)
    {
        var all = Evaluate(parameters);
        var sound = Sound(all);
        if (sound.Length == 0)
        {
            return new(CdfFlaw.Undefined, X: 1, double.NaN);
        }

        return AtEnd(all, sound, limit: 0)
            ?? (IsDefective && sound[^1].Cdf < 1 ? null : AtEnd(all, [.. Enumerable.Reverse(sound)], limit: 1))
            ?? sound.Zip(sound.Skip(1), (from, to) => Fall(from, to) ?? Gap(all, from, to)).FirstOrDefault(defect => defect is not null);
    }

    /// <summary>For extreme parameters, at which a sound formula may overflow or stop short of its limits, but must not fall.</summary>
    public CdfDefect? CertainDefect(double[] parameters)
    {
        var clean = Array.FindAll(Evaluate(parameters), point => point.IsClean);
        if (clean.MaxBy(point => Math.Abs(point.Cdf - 0.5)) is { Cdf: < -Slack or > 1 + Slack } worst)
        {
            return new(CdfFlaw.OutOfRange, worst.X, worst.Cdf);
        }

        return clean.Zip(clean.Skip(1), Fall).FirstOrDefault(defect => defect is not null);
    }

    private static CdfDefect? Fall(Point from, Point to) => to.Cdf < from.Cdf - Slack ? new(CdfFlaw.Falls, to.X, to.Cdf, from.Cdf) : null;

    /// <summary>No value between two sound ones, at a place where the law has mass.</summary>
    private static CdfDefect? Gap(Point[] all, Point from, Point to) =>
        all[from.Index + 1] is { Cdf: double.NaN } next && to.Cdf > Slack && from.Cdf < 1 - Slack ? Undefined(next) : null;

    private static CdfDefect Undefined(Point point) => new(CdfFlaw.Undefined, point.X, point.Cdf);

    /// <summary>Points inside the support, each with whether it lies so far towards an end that overflow is to be expected.</summary>
    private static (double X, bool IsFar)[] Grid(double lower, double upper)
    {
        static bool IsExtreme(double size) => size is > Far or < 1 / Far;
        double Between(double odds) => odds < 1 ? lower + ((upper - lower) * odds / (1 + odds)) : upper - ((upper - lower) / (1 + odds));
        var grid = (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => Magnitudes.Select(size => (X: Between(size), IsExtreme(size))),
            (true, false) => Magnitudes.Select(size => (X: lower + size, IsExtreme(size))),
            (false, true) => Magnitudes.Reverse().Select(size => (X: upper - size, IsExtreme(size))),
            (false, false) => Magnitudes.Reverse().Select(size => -size).Concat(Magnitudes).Select(x => (X: x, Math.Abs(x) > Far)),
        };
        return [.. grid.Where(point => point.X > lower && point.X < upper).DistinctBy(point => point.X)];
    }

    private Point[] Evaluate(double[] parameters)
    {
        var (lower, upper) = endsAt(parameters);
        var grid = Grid(lower, upper);
        var outputs = new double[3 * grid.Length];
        formula.Evaluate(parameters, Array.ConvertAll(grid, point => point.X), outputs);
        return [.. grid.Select((point, i) => new Point(i, point.X, point.IsFar, outputs[i], outputs[grid.Length + i], outputs[(2 * grid.Length) + i]))];
    }

    /// <summary>The accurate points. Overflow in some step excuses only those far out, or past a limit already reached.</summary>
    private static Point[] Sound(Point[] all)
    {
        var start = Array.FindLastIndex(all, point => point.IsClean && Math.Abs(point.Cdf) < AtLimit);
        var end = Array.FindIndex(all, point => point.IsClean && Math.Abs(point.Cdf - 1) < AtLimit);
        bool IsInBody(Point point) => point.Index > start && (end < 0 || point.Index < end) && !point.IsFar;

        return Array.FindAll(all, point => point.IsClean || (point.IsAccurate && IsInBody(point)));
    }

    /// <param name="inwards">The sound points, from the end of the support at which the cdf must reach <paramref name="limit"/>.</param>
    private static CdfDefect? AtEnd(Point[] all, Point[] inwards, int limit)
    {
        var end = inwards[0];
        var gap = Math.Abs(end.Cdf - limit);
        if (gap < Slack)
        {
            return null;
        }

        var beyond = all.ElementAtOrDefault(end.Index + (limit == 0 ? -1 : 1));
        if (beyond is { Cdf: double.NaN } && !end.IsFar && end.Error < Exact)
        {
            return Undefined(beyond);
        }

        var earlier = inwards[Math.Min(beyond is null ? OutermostAtEnd : OutermostBefore, inwards.Length - 1)];
        var isOnItsWay = end.Cdf is > 0 and < 1 && gap < StillClosing * Math.Abs(earlier.Cdf - limit);
        return isOnItsWay ? null : new(limit == 0 ? CdfFlaw.WrongStart : CdfFlaw.WrongEnd, end.X, end.Cdf);
    }

    /// <param name="Error">A bound on the rounding error of the cdf.</param>
    /// <param name="LargestStep">The largest number met on the way to it.</param>
    private sealed record Point(int Index, double X, bool IsFar, double Cdf, double Error, double LargestStep)
    {
        public bool IsAccurate => double.IsFinite(Cdf) && Error < MostError * (1 + Math.Abs(Cdf));

        public bool IsClean => IsAccurate && LargestStep < Overflow;
    }
}
