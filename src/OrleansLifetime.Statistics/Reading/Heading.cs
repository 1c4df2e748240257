namespace OrleansLifetime.Statistics.Reading;

/// <summary>What stands above the data: titles, export details, the column names and their units.</summary>
/// <param name="Length">How many of the sample's rows that is.</param>
/// <param name="Names">The row of column names, if there is one.</param>
internal sealed record Heading(int Length, SampleRow? Names, SampleRow? Units = null)
{
    public static Heading Find(List<SampleRow> sample, ReadOptions options)
    {
        if (options.IsNevadaChart)
        {
            return NevadaChart.HeadingOf(sample);
        }

        // Among rows of numbers a date or a "500 h" belongs to a title. Only where numbers are few are they data.
        var numbered = sample.Count(row => row.HasNumber);
        var hasFewNumbers = 2 * numbered < sample.Count && 2 * numbered <= sample.Count(row => row.HasValue);
        bool IsData(SampleRow row) => HasNumberOrDamage(row) || (hasFewNumbers && row.HasValue);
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
            var isUnits = best == i - 1 && best >= 0 && IsUnits(sample[i], sample[(i + 1)..]);
            if (!isTitle && !isUnits && (!belowData || known > 0 || setApartAbove) && (score > bestScore || (score == bestScore && known == 0)))
            {
                (best, bestScore) = (i, score);
            }
        }

        var units = best >= 0 && best + 1 < sample.Count && IsUnits(sample[best + 1], sample[(best + 2)..]) ? sample[best + 1] : null;
        return best < 0 ? new Heading(0, null) : new Heading(units is null ? best + 1 : best + 2, sample[best], units);
    }

    public static int KnownNames(SampleRow row, ReadOptions options) =>
        row.Cells.Sum(cell => options.Names(cell) ? ColumnNames.ExactScore : ColumnNames.Score(cell));

    /// <summary>Beside a known unit, any short word above a column of numbers is one too, and so is a legend such as F/S or yyyy-mm-dd.</summary>
    public static bool IsUnits(SampleRow row, List<SampleRow> below)
    {
        const int LongestUnit = 12;
        static bool IsLegend(string cell) => cell.Contains('/') || cell.Contains("yy", StringComparison.OrdinalIgnoreCase) || cell.Contains(":mm", StringComparison.OrdinalIgnoreCase);
        bool CouldBeUnit(string cell, int column) => cell.Length <= LongestUnit && !char.IsDigit(cell[0]) && cell[0] != '#' && !Numerals.IsMissing(cell)
            && (IsLegend(cell) || (below.Count > 0 && Numerals.IsTime(below[0][column])));

        // A status such as S or D above others like it is a row whose time is missing.
        bool IsKnown(string cell, int column) => (ColumnNames.IsUnit(cell) || (IsLegend(cell) && CouldBeUnit(cell, column)))
            && !(cell.Length == 1 && below.Count > 0 && below[0][column] is [var letter] && char.IsLetter(letter));
        var filled = row.Cells.Index().Where(cell => cell.Item is not ("" or "-")).ToList();
        return !row.HasNumber
            && (filled.Count == 0 ? row.Cells.Length > 1 : filled.Exists(cell => IsKnown(cell.Item, cell.Index)))
            && filled.TrueForAll(cell => ColumnNames.IsUnit(cell.Item) || CouldBeUnit(cell.Item, cell.Index));
    }

    /// <summary>A damaged value counts too, so that it is refused and not taken for a name.</summary>
    private static bool HasNumberOrDamage(SampleRow row) =>
        row.HasNumber || (row.Width == 1 && (char.IsDigit(row[0][0]) || Numerals.IsMissing(row[0]) || Numerals.InfinitySign(row[0]) != 0 || row[0] is ['#', not ' ', ..]));
}
