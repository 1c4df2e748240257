using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>What each <see cref="Estimator"/> needs of a model and of its data.</summary>
internal static class Estimators
{
    /// <summary>Every unit gets a rank, so a row's count is no saving.</summary>
    public const int MostRankedUnits = 10_000_000;

    /// <summary>Whether it sets the ordered times against their ranks. It then has no information matrix, and no profile.</summary>
    public static bool IsRanked(this Estimator estimator) => estimator >= Estimator.Ls;

    public static bool IsRankRegression(this Estimator estimator) => estimator is Estimator.Rrx or Estimator.Rry;

    public static bool NeedsCompleteData(this Estimator estimator) =>
        estimator == Estimator.Moments || (estimator.IsRanked() && !estimator.IsRankRegression());

    /// <summary>Whether its objective is minus infinity for a law whose support leaves out an observation.</summary>
    public static bool NeedsDataInSupport(this Estimator estimator) => estimator is Estimator.Mle or Estimator.Mps or Estimator.Ad;

    /// <summary>Null if it can fit this model.</summary>
    public static string? WhyNotFor(this Estimator estimator, Model model) =>
        model.Regression is not null && estimator != Estimator.Mle
            ? $"The estimator {EnumText.NameOf(estimator)} needs one law for all the units, so it cannot fit a regression. Use mle."
            : estimator.IsRankRegression() && model.Paper is null
            ? $"The estimator {EnumText.NameOf(estimator)} needs a probability paper, on which every member of the family is a straight line, "
                + $"and {model.Name} has none. Use wls or mle."
            : null;

    /// <summary>Null if it can fit these data.</summary>
    public static string? WhyNotFor(this Estimator estimator, LifetimeData data)
    {
        if (!estimator.IsRanked())
        {
            return null;
        }

        var (summary, name) = (data.Summarise(), EnumText.NameOf(estimator));
        var hasRanks = summary.LeftCensored + summary.IntervalCensored == 0 && !data.IsTruncated();
        return summary switch
        {
            _ when !hasRanks => $"The estimator {name} needs exact failure times without truncation, since it ranks them. Use the estimator mle.",
            { RightCensored: > 0 } when estimator.NeedsCompleteData() =>
                $"The estimator {name} needs complete data, and these are censored. Use mle, mps, rrx or rry.",
            { TotalWeight: not null } => $"The estimator {name} ranks the units, and weights have no ranks. Give whole numbers as --count, or use mle.",
            { Units: > MostRankedUnits } => $"The estimator {name} ranks every unit, and takes at most {NumberText.Count(MostRankedUnits)}. Use mle.",
            _ => null,
        };
    }
}
