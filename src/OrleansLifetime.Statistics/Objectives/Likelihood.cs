using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The kinds of term in a <see cref="Likelihood"/>.</summary>
internal enum TermKind
{
    Density,
    Survival,
    Cdf,
    Interval,
    Entry,
}

/// <summary>
/// The log-likelihood of every kind of row (Meeker and Escobar 1998, sections 2.4 and 11.6). With density f, cdf F and
/// survival S = 1 − F, each row adds its count times
/// <code>
/// ln f(t)             for a failure at t                      Density
/// ln S(a)             for a unit still working at a           Survival
/// ln F(b)             for a failure before b                  Cdf
/// ln(F(b) − F(a))     for a failure between a and b           Interval
/// − ln S(e)           as well, if it was seen only from e on  Entry
/// </code>
/// </summary>
internal static class Likelihood
{
    // exp of less than this is zero beside one, and its derivatives would be 0 × ∞.
    private const double NegligibleLog = -700;

    /// <summary>An interval's b. Every other time is <see cref="SearchLaw.X"/>.</summary>
    public static Expr End { get; } = Expr.Variable("#end");

    public static Expr Term(SearchLaw law, TermKind kind) => kind switch
    {
        TermKind.Density => law.LogPdf,
        TermKind.Survival => law.LogSurvival,
        TermKind.Cdf => law.LogCdf,
        TermKind.Interval => LogProbabilityBetween(law),
        TermKind.Entry => -law.LogSurvival,
    };

    /// <summary>Whether the row adds such a term. One that would be ln 1, as for a unit censored at zero, is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Contributes(in Observation row, TermKind kind, double supportStart) => row.Count > 0 && kind switch
    {
        TermKind.Density => row.Left == row.Right,
        TermKind.Survival => row.Left > supportStart && double.IsPositiveInfinity(row.Right),
        TermKind.Cdf => FailedUnseen(row) && FailedAfter(row) <= supportStart,
        TermKind.Interval => FailedUnseen(row) && FailedAfter(row) > supportStart,
        TermKind.Entry => row.Entry > supportStart,
    };

    public static double TimeOf(in Observation row, TermKind kind) => kind switch
    {
        TermKind.Density or TermKind.Survival => row.Left,
        TermKind.Cdf => row.Right,
        TermKind.Interval => FailedAfter(row),
        TermKind.Entry => row.Entry,
    };

    private static bool FailedUnseen(in Observation row) => row.Left != row.Right && double.IsFinite(row.Right);

    // A truncated unit was alive at its entry, so left censoring is an interval from there.
    private static double FailedAfter(in Observation row) => Math.Max(row.Left, row.Entry);

    /// <summary>F(b) (1 − F(a) / F(b)) or S(a) (1 − S(b) / S(a)), whichever subtracts the smaller numbers.</summary>
    private static Expr LogProbabilityBetween(SearchLaw law)
    {
        var cdfAtEnd = law.LogCdf.Substitute(SearchLaw.X, End);
        var survivalAtEnd = law.LogSurvival.Substitute(SearchLaw.X, End);
        var logRatio = Expr.IfLess(cdfAtEnd, law.LogSurvival, law.LogCdf - cdfAtEnd, survivalAtEnd - law.LogSurvival);
        return Expr.Min(cdfAtEnd, law.LogSurvival) + Expr.Log(-Expr.Expm1(Expr.Max(NegligibleLog, logRatio)));
    }
}
