using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>By what estimators are ranked, the smallest first.</summary>
public enum RankCriterion
{
    /// <summary>|bias|.</summary>
    AbsoluteBias,
    /// <summary>The root mean squared error.</summary>
    Rmse,
    /// <summary>The mean of |estimate − truth| / |truth|.</summary>
    MeanRelativeError,
}

/// <summary>One estimator's place among the others, for one target and criterion.</summary>
/// <param name="Rank">From 1. Ties share their mean rank, and an estimator that has no value comes last.</param>
/// <param name="WithinErrorOf">The estimators from which it differs by less than 1.96 Monte Carlo standard errors.</param>
public sealed record RankSummary(
    string Target, RankCriterion Criterion, Estimator Estimator, double? Value, double Rank, IReadOnlyList<Estimator> WithinErrorOf);

/// <summary>What became of one estimator's replicas of a cell.</summary>
/// <param name="RankSum">Over the cell's targets and criteria; null if there is no other estimator.</param>
public sealed record EstimatorSummary(Estimator Estimator, int Failed, int Spikes, int OnBoundary, int NotIdentified, double? RankSum);

/// <summary>The table of ranks that comparisons of estimators print.</summary>
internal static class EstimatorRanks
{
    private const double Normal975 = 1.959963984540054;

    // Two searches of one objective agree to about this share.
    private const double Tie = 1e-7;

    /// <param name="estimates">By estimator, then by target.</param>
    /// <param name="units">Those of each target's contrasts.</param>
    public static List<RankSummary> Of(EstimateSummary[] estimates, ContrastSums contrasts, double[] units)
    {
        var ranks = new List<RankSummary>();
        for (var t = 0; t < units.Length; t++)
        {
            EstimateSummary[] rows = [.. estimates.Where((_, i) => i % units.Length == t)];
            foreach (var criterion in Enum.GetValues<RankCriterion>())
            {
                double?[] values = [.. rows.Select((row, a) => ValueOf(criterion, row, contrasts.Of(t, a, a), units[t]))];
                double Error(int a, int b) => ErrorOf(criterion, contrasts.Of(t, a, b), contrasts.Of(t, a, a), contrasts.Of(t, b, b), rows[a].Truth, units[t]);
                bool IsClose(int a, int b) => a != b && Math.Abs(values[a] - values[b] ?? double.NaN) <= Normal975 * Error(a, b);
                ranks.AddRange(Array.TrueForAll(values, value => value is null) ? [] : rows.Select((row, a) => new RankSummary(
                    row.Target,
                    criterion,
                    row.Estimator!.Value,
                    values[a],
                    RankOf(values[a], values),
                    [.. rows.Where((_, b) => IsClose(a, b)).Select(other => other.Estimator!.Value)])));
            }
        }

        return ranks;
    }

    /// <summary>The mean of the places that the value and its ties take. A missing value counts as infinite.</summary>
    public static double RankOf(double? value, IEnumerable<double?> all)
    {
        var own = value ?? double.PositiveInfinity;
        double Precedes(double other) => other == own || Math.Abs(other - own) < Tie * Math.Min(other, own) ? 0.5 : other < own ? 1 : 0;
        return 0.5 + all.Sum(other => Precedes(other ?? double.PositiveInfinity));
    }

    /// <summary>Over the replicas that every estimator fitted.</summary>
    private static double? ValueOf(RankCriterion criterion, EstimateSummary row, ContrastSums.Contrast own, double unit) =>
        row.Infinite > 0 ? null : CellFold.Finite(unit * criterion switch
        {
            RankCriterion.AbsoluteBias => Math.Abs(own.Differences.Mean),
            RankCriterion.Rmse => own.Squares.Count < own.Sizes.Count ? double.PositiveInfinity : Math.Sqrt(own.Squares.Mean),
            RankCriterion.MeanRelativeError => own.Sizes.Mean / Math.Abs(row.Truth ?? double.NaN),
        });

    /// <summary>The standard error of the difference between two estimators' values.</summary>
    private static double ErrorOf(
        RankCriterion criterion, ContrastSums.Contrast contrast, ContrastSums.Contrast a, ContrastSums.Contrast b, double? truth, double unit) => criterion switch
        {
            RankCriterion.AbsoluteBias => unit * (a.Differences.Mean < 0 == b.Differences.Mean < 0 ? contrast.Differences.MeanSe : contrast.Sums.MeanSe),

            // A difference of mean squares is that of their roots, times their sum.
            RankCriterion.Rmse => unit * contrast.Squares.MeanSe / (Math.Sqrt(a.Squares.Mean) + Math.Sqrt(b.Squares.Mean)),
            RankCriterion.MeanRelativeError => unit * contrast.Sizes.MeanSe / Math.Abs(truth ?? double.NaN),
        };
}
