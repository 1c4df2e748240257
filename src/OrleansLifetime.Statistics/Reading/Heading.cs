namespace OrleansLifetime.Statistics.Reading;

/// <summary>What stands above the data: titles, export details, the column names and their units.</summary>
/// <param name="Length">How many of the sample's rows that is.</param>
/// <param name="Names">The row of column names, if there is one.</param>
internal sealed record Heading(int Length, SampleRow? Names)
{
    public static Heading Find(List<SampleRow> sample, ReadOptions options)
    {
        var (best, bestScore) = (-1, 0);
        var lastData = sample.FindLastIndex(IsData);
        var belowData = false;
        for (var i = 0; i < sample.Count && (i < lastData || lastData < 0) && !Numerals.IsTime(sample[i].FirstFilled); i++)
        {
            var known = KnownNames(sample[i], options);
            if (sample[i].IsComment && known < 2 * ColumnNames.ExactScore)
            {
                continue;
            }

            if (IsData(sample[i]) && known < 2 * ColumnNames.ExactScore)
            {
                belowData = true;
                continue;
            }

            // Export details such as "Samples,23" look like data, so below them a header must prove itself.
            var setApartAbove = i > 0 && sample[i - 1].Line + 1 < sample[i].Line;
            var setApartBelow = i + 1 < sample.Count && sample[i].Line + 1 < sample[i + 1].Line && !IsData(sample[i + 1]);
            var score = known + sample[i].Cells.Count(cell => cell.Length > 0);
            var isTitle = setApartBelow && known < ColumnNames.ExactScore;
            var isUnits = best == i - 1 && best >= 0 && IsUnits(sample[i]);
            if (!isTitle && !isUnits && (!belowData || known > 0 || setApartAbove) && (score > bestScore || (score == bestScore && known == 0)))
            {
                (best, bestScore) = (i, score);
            }
        }

        return best < 0 ? new Heading(0, null) : new Heading(best + 1 < sample.Count && IsUnits(sample[best + 1]) ? best + 2 : best + 1, sample[best]);
    }

    public static int KnownNames(SampleRow row, ReadOptions options) =>
        row.Cells.Sum(cell => options.Names(cell) ? ColumnNames.ExactScore : ColumnNames.Score(cell));

    /// <summary>A damaged value counts too, so that it is refused and not taken for a name.</summary>
    private static bool IsData(SampleRow row) =>
        row.HasNumber || (row.Width == 1 && (char.IsDigit(row[0][0]) || Numerals.IsMissing(row[0]) || Numerals.InfinitySign(row[0]) != 0 || row[0] is ['#', not ' ', ..]));

    private static bool IsUnits(SampleRow row) =>
        !row.HasNumber && row.Cells.Any(ColumnNames.IsUnit) && row.Cells.All(cell => cell is "" or "-" || ColumnNames.IsUnit(cell));
}
