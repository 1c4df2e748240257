using System.Buffers;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The kinds of term in a <see cref="Likelihood"/>.</summary>
internal enum TermKind
{
    Density,
    Survival,
    Cdf,
    Interval,

    /// <summary>No part of a likelihood, but the term of a <see cref="Ranking"/>. Its second time is a score.</summary>
    Ranked,
    Entry,
    SeenBy,
    Window,
}

/// <summary>
/// The log-likelihood of every kind of row (Meeker and Escobar 1998, sections 2.4 and 11.6). With density f, cdf F and
/// survival S = 1 − F, each row adds its count and its weight times
/// <code>
/// ln f(t)             for a failure at t                      Density
/// ln S(a)             for a unit still working at a           Survival
/// ln F(b)             for a failure before b                  Cdf
/// ln(F(b) − F(a))     for a failure between a and b           Interval
/// </code>
/// and, if it is truncated, one of
/// <code>
/// − ln S(e)           if it was seen only from e on           Entry
/// − ln F(v)           if it was seen only by failing before v SeenBy
/// − ln(F(v) − F(e))   if both                                 Window
/// </code>
/// </summary>
internal static class Likelihood
{
    // exp of less than this is zero beside one, and its derivatives would be 0 × ∞.
    private const double NegligibleLog = -700;

    /// <summary>An interval's b, or a window's v. Every other time is <see cref="SearchLaw.X"/>.</summary>
    public static Expr End { get; } = Expr.Variable("#end");

    public static Expr Term(SearchLaw law, TermKind kind) => kind switch
    {
        TermKind.Density => law.LogPdf,
        TermKind.Survival => law.LogSurvival,
        TermKind.Cdf => law.LogCdf,
        TermKind.Interval => LogProbabilityBetween(law),
        TermKind.Ranked => law.Ranked!.Value.Term,
        TermKind.Entry => -law.LogSurvival,
        TermKind.SeenBy => -law.LogCdf,
        TermKind.Window => -LogProbabilityBetween(law),
    };

    public static bool IsTruncation(this TermKind kind) => kind >= TermKind.Entry;

    public static bool HasTwoTimes(this TermKind kind) => kind is TermKind.Interval or TermKind.Ranked or TermKind.Window;

    /// <summary>The log-likelihood of a sample that was fitted by another estimator.</summary>
    public static double At(ParameterSpace space, ReadOnlySpan<double> parameters, LifetimeData data)
    {
        var rows = data.Rows;
        if (data.Summarise() is not { LeftCensored: 0, IntervalCensored: 0 } || data.IsTruncated())
        {
            return new LikelihoodSurface(space.Law.OfLikelihood, space.ConstantsWithoutReach, data).Value(space.ToPoint([.. parameters]));
        }

        var (logs, sum) = (ArrayPool<double>.Shared.Rent(rows.Length), 0.0);
        foreach (var function in (ReadOnlySpan<ModelFunction>)[ModelFunction.LogPdf, ModelFunction.LogSurvival])
        {
            var (isExact, count) = (function == ModelFunction.LogPdf, 0);
            foreach (ref readonly var row in rows)
            {
                logs[count] = row.Left;
                count += row.Count > 0 && row.Left == row.Right == isExact ? 1 : 0;
            }

            space.Model.Evaluator.Evaluate(function, parameters, logs.AsSpan(0, count), logs.AsSpan(0, count));
            count = 0;
            foreach (ref readonly var row in rows)
            {
                sum += row.Count > 0 && row.Left == row.Right == isExact ? row.TotalWeight * logs[count++] : 0;
            }
        }

        ArrayPool<double>.Shared.Return(logs);
        return sum;
    }

    /// <summary>
    /// The term for what was seen of the row. One that would be ln 1, as for a unit censored at zero, is left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TermKind? OutcomeOf(in Observation row, double supportStart)
    {
        if (row.Left == row.Right)
        {
            return TermKind.Density;
        }

        if (double.IsPositiveInfinity(row.Right))
        {
            return row.Left > supportStart ? TermKind.Survival : null;
        }

        return FailedAfter(row) > supportStart ? TermKind.Interval : TermKind.Cdf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TermKind? TruncationOf(in Observation row, double supportStart) => (row.Entry > supportStart,
        row.IsRightTruncated) switch
    {
        (false, false) => null,
        (true, false) => TermKind.Entry,
        (false, true) => TermKind.SeenBy,
        (true, true) => TermKind.Window,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Contributes(in Observation row, TermKind kind, double supportStart) =>
        kind == TermKind.Ranked || (row.Count > 0 && kind == (kind.IsTruncation() ? TruncationOf(row, supportStart) : OutcomeOf(row, supportStart)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TimeOf(in Observation row, TermKind kind) => kind switch
    {
        TermKind.Density or TermKind.Survival or TermKind.Ranked => row.Left,
        TermKind.Cdf => row.Right,
        TermKind.Interval => FailedAfter(row),
        TermKind.Entry or TermKind.Window => row.Entry,
        TermKind.SeenBy => row.SeenBy,
    };

    /// <summary>The second time of a term that has two.</summary>
    public static double EndOf(in Observation row, TermKind kind) => kind == TermKind.Window ? row.SeenBy : row.Right;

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
