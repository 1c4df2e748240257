using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Reports.Studies;

/// <summary>The ranks of a study's estimators, as papers print them: a column for each, with sums by cell and overall.</summary>
internal static class RankTables
{
    private const string Close = "~";

    /// <param name="titled">Completes a title.</param>
    public static IEnumerable<Table> Of(StudyResult result, Func<string, string> titled)
    {
        if (result.RankSums is not { } overall)
        {
            return [];
        }

        var keyCount = result.Cells.Any(cell => cell.Setting > 0) ? 2 : 1;
        string[] keys = ["setting", "n"];
        var ranks = new Table(titled("Ranks of the estimators"), [.. keys[^keyCount..], "target", "criterion", .. overall.Keys]);
        var sums = new Table(titled("Sums of the ranks"), [.. keys[^keyCount..], .. overall.Keys]);
        foreach (var cell in result.Cells.Where(cell => cell.Ranks is [_, ..]))
        {
            Cell[] key = [cell.Setting, cell.SampleSize];
            foreach (var row in cell.Ranks!.Chunk(overall.Count))
            {
                ranks.Add([.. key[^keyCount..], row[0].Target, NameOf(row[0].Criterion), .. row.Select(each => Ranked(each, row))]);
            }

            sums.Add([.. key[^keyCount..], .. RankedSums([.. cell.Estimators!.Select(each => each.RankSum)])]);
        }

        sums.Add([.. new Cell[keyCount - 1], "all", .. RankedSums([.. overall.Values.Cast<double?>()])]);
        ranks.Notes.Add($"Each value is over the replicas that every estimator fitted, with its rank in brackets; 1 is the best. {Close} marks one that lies within Monte Carlo error of the next "
            + "better or worse: 1.96 standard errors of their difference on the same samples.");
        return [ranks, sums];
    }

    private static string NameOf(RankCriterion criterion) => criterion switch
    {
        RankCriterion.AbsoluteBias => "|bias|",
        RankCriterion.Rmse => "RMSE",
        RankCriterion.MeanRelativeError => "MRE",
    };

    private static Cell Ranked(RankSummary own, RankSummary[] row)
    {
        var order = row.OrderBy(each => each.Rank).Select(each => each.Estimator).ToList();
        var place = order.IndexOf(own.Estimator);
        var isClose = own.WithinErrorOf.Any(other => Math.Abs(order.IndexOf(other) - place) == 1);
        return Cell.Annotated(own.Rank, $"{Cell.Number(own.Value, 3).Display ?? "none"} ({NumberText.Exact(own.Rank)}{(isClose ? Close : "")})");
    }

    private static IEnumerable<Cell> RankedSums(double?[] sums) =>
        sums.Select(sum => Cell.Annotated(sum ?? 0, $"{NumberText.Exact(sum ?? 0)} ({NumberText.Exact(EstimatorRanks.RankOf(sum, sums))})"));
}
