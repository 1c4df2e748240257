using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Models;

/// <summary>The law of those units that fail within a window: (F(x) − F(entry)) / (F(seen-by) − F(entry)).</summary>
internal sealed class TruncatedLaw
{
    // exp of less than this is no longer a normal double.
    private const double LeastLog = -700;

    private readonly Distribution law;
    private readonly Window window;
    private readonly Tails entry;
    private readonly Tails seenBy;
    private readonly double logShare;

    public TruncatedLaw(Distribution law, Window window)
    {
        (this.law, this.window) = (law, window);
        entry = window.HasEntry ? TailsAt(window.Entry) : new Tails(double.NegativeInfinity, 0);
        seenBy = window.HasSeenBy ? TailsAt(window.SeenBy) : new Tails(0, double.NegativeInfinity);
        logShare = LogBetween(entry, seenBy);
    }

    /// <summary>The share of the whole law that lies within the window.</summary>
    public double Share => Portable.Exp(logShare);

    public double Density(double x) => x > window.SeenBy ? double.NaN : Portable.Exp(law.DensityLn(x) - logShare);

    public double Hazard(double x) =>
        !window.HasSeenBy ? law.Hazard(x)
        : x < window.SeenBy ? Portable.Exp(law.DensityLn(x) - LogBetween(TailsAt(x), seenBy))
        : double.NaN;

    public double Failed(double x) => Portable.Exp(Given(TailsAt(x)).LogCdf);

    /// <summary>From the whole law's ln F and ln S at some time, those of this one.</summary>
    public Tails Given(Tails whole) => !window.Truncates ? whole
        : new Tails(
            Math.Min(0, LogBetween(entry, whole) - logShare), Math.Min(0, LogBetween(whole, seenBy) - logShare));

    /// <summary>The whole law's F there is (1 − p) F(entry) + p F(seen-by), and likewise its S.</summary>
    public double Quantile(double p)
    {
        var (logStart, logEnd) = (Portable.Log1p(-p), Portable.Log(p));
        var logCdf = Portable.LogSum(logStart + entry.LogCdf, logEnd + seenBy.LogCdf);
        var logSurvival = Portable.LogSum(logStart + entry.LogSurvival, logEnd + seenBy.LogSurvival);
        var time = 0.0;
        if (logSurvival < logCdf)
        {
            law.QuantilesOfLogSurvival([logSurvival], new Span<double>(ref time));
        }
        else
        {
            time = logCdf > LeastLog || !window.HasSeenBy ? law.Quantile(Portable.Exp(logCdf)) : FarBelow(logCdf);
        }

        return Math.Min(Math.Max(time, Math.BitIncrement(window.Entry)), window.SeenBy);
    }

    public Tails TailsAt(double x) => new(law.CumulativeDistributionLn(x), law.SurvivalLn(x));

    /// <summary>ln(F(b) − F(a)), from whichever tail subtracts the smaller numbers.</summary>
    public static double LogBetween(Tails a, Tails b)
    {
        var (larger, smaller) = b.LogCdf < a.LogSurvival ? (b.LogCdf, a.LogCdf) : (a.LogSurvival, b.LogSurvival);
        return smaller >= larger ? double.NegativeInfinity : larger + Portable.Log(-Portable.Expm1(smaller - larger));
    }

    /// <summary>Where a fit has run off beyond the window, only the logarithm of the cdf can be held.</summary>
    private double FarBelow(double logCdf)
    {
        var (low, high) = (Math.Max(window.Entry, law.Minimum), window.SeenBy);
        for (var reach = Math.Max(1, Math.Abs(high)); double.IsInfinity(low) && double.IsFinite(reach); reach *= 2)
        {
            low = law.CumulativeDistributionLn(high - reach) < logCdf ? high - reach : low;
        }

        return Bisection.Boundary(high, low, time => law.CumulativeDistributionLn(time) >= logCdf);
    }

    /// <summary>ln F and ln S at one time.</summary>
    internal readonly record struct Tails(double LogCdf, double LogSurvival);
}
