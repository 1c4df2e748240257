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
            var isDamaged = best >= 0 && best == i - 1 && known == 0 && sample[best].Width == sample[i].Width && IsLikeRowsBelow(sample[i], sample[(i + 1)..]);
            if (!isTitle && !isUnits && !isDamaged && (!belowData || known > 0 || setApartAbove) && (score > bestScore || (score == bestScore && known == 0)))
            {
                (best, bestScore) = (i, score);
            }
        }

        var units = best >= 0 && best + 1 < sample.Count && IsUnits(sample[best + 1], sample[(best + 2)..]) ? sample[best + 1] : null;
        return best < 0 ? new Heading(0, null) : new Heading(units is null ? best + 1 : best + 2, sample[best], units);
    }

    public static int KnownNames(SampleRow row, ReadOptions options) =>
        row.Cells.Sum(cell => options.Names(cell) ? ColumnNames.ExactScore : ColumnNames.Score(cell));

    /// <summary>A known unit above a column of values, with no value beside it; or nothing but units and dashes.</summary>
    public static bool IsUnits(SampleRow row, List<SampleRow> below)
    {
        static bool IsLegend(string cell) => cell.Contains("yy", StringComparison.OrdinalIgnoreCase) || cell.Contains(":mm", StringComparison.OrdinalIgnoreCase);
        bool IsAboveValues(int column) => below.Count > 0 && new SampleRow(0, [below[0][column]]).HasValue;

        // A status such as S or D above others like it is a row whose time is missing.
        bool IsAboveLetters(int column) => below.Count > 0 && below[0][column] is [var letter] && char.IsLetter(letter);
        var filled = row.Cells.Index().Where(cell => cell.Item is not ("" or "-")).ToList();
        var units = filled.FindAll(cell => IsLegend(cell.Item) || (ColumnNames.IsUnit(cell.Item) && !(cell.Item.Length == 1 && IsAboveLetters(cell.Index))));
        return !row.HasValue && (filled.Count > 0 || row.Cells.Length > 1) && (units.Count == filled.Count || units.Exists(cell => IsAboveValues(cell.Index)));
    }

    /// <summary>A first row of data whose number is damaged has only words, as a second row of names would.</summary>
    private static bool IsLikeRowsBelow(SampleRow row, List<SampleRow> below)
    {
        static string Shape(string cell) => string.Concat(cell.Where(letter => !char.IsDigit(letter)));
        static bool IsDamaged(string cell) => char.IsDigit(cell[0]) || Numerals.IsNumber(cell.Split(' ')[^1]) || cell is ['#', _, ..]
            || Numerals.IsMissing(cell) || Numerals.InfinitySign(cell) != 0 || StatusWords.KindOfMark(cell) is not null;
        return row.Cells.Index().Any(cell => cell.Item.Length > 0
            && (IsDamaged(cell.Item) || below.Exists(other => other.HasNumber && Shape(other[cell.Index]) == Shape(cell.Item))));
    }

    /// <summary>A damaged value counts too, so that it is refused and not taken for a name.</summary>
    private static bool HasNumberOrDamage(SampleRow row) =>
        row.HasNumber || (row.Width == 1 && (char.IsDigit(row[0][0]) || Numerals.IsMissing(row[0]) || Numerals.InfinitySign(row[0]) != 0 || row[0] is ['#', not ' ', ..]));
}
