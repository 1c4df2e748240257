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
            var above = best >= 0 && best == i - 1 ? sample[best] : null;
            var outnamesAbove = sample[i].Cells.Any(options.Names)
                || (above is not null && known > 0 && KnownNames(above, options) == 0);
            var isUnits = above is not null && !outnamesAbove && IsUnits(above, sample[i], sample[(i + 1)..]);
            var isDamaged = above?.Width == sample[i].Width && known < ColumnNames.ExactScore
                && IsLikeRowsBelow(sample[i], sample[(i + 1)..]);
            var isBetter = score > bestScore || (score == bestScore && (known == 0 || above is not null));
            if (!isTitle && !isUnits && !isDamaged && (!belowData || known > 0 || setApartAbove) && isBetter)
            {
                (best, bestScore) = (i, score);
            }
        }

        if (best < 0)
        {
            return new Heading(0, null);
        }

        var hasUnits = best + 1 < sample.Count && IsUnits(sample[best], sample[best + 1], sample[(best + 2)..]);
        return hasUnits ? new Heading(best + 2, sample[best], sample[best + 1]) : new Heading(best + 1, sample[best]);
    }

    public static int KnownNames(SampleRow row, ReadOptions options) =>
        row.Cells.Sum(cell => options.Names(cell) ? ColumnNames.ExactScore : ColumnNames.Score(cell));

    /// <summary>
    /// Whether a row gives the units of the names above it, and is neither data nor the header under a title.
    /// </summary>
    private static bool IsUnits(SampleRow names, SampleRow row, List<SampleRow> below)
    {
        static bool IsLegend(string cell) =>
            cell.Contains("yy", StringComparison.OrdinalIgnoreCase)
                || cell.Contains(":mm", StringComparison.OrdinalIgnoreCase);
        bool IsAboveValues(int column) => below.Count > 0 && new SampleRow(0, [below[0][column]]).HasValue;

        // A status such as S or D above others like it is a row whose time is missing.
        bool IsAboveLetters(int column) =>
            row[column] != "h" && below.Count > 0 && below[0][column] is [var letter] && char.IsLetter(letter);
        var filled = row.Cells.Index().Where(cell => cell.Item is not ("" or "-")).ToList();
        var units = filled.FindAll(cell =>
            IsLegend(cell.Item)
                || (ColumnNames.IsUnit(cell.Item) && !(cell.Item.Length == 1 && IsAboveLetters(cell.Index))));
        if (row.HasValue || (filled.Count == 0 && row.Cells.Length == 1)
            || filled.Exists(cell => names[cell.Index].Length == 0))
        {
            return false;
        }

        // Between spaces, empty cells vanish and the units slip to other columns.
        if (row.Cells.Length < names.Width && filled.TrueForAll(cell => ColumnNames.IsUnit(cell.Item))
            && filled.Count > 0 && !row.Cells.Contains("S"))
        {
            return true;
        }

        // A word such as "hours" is a name as well as a unit. It is a unit only among units, and under the name of the
        // time if there is one.
        var words = filled.FindAll(cell => ColumnNames.Score(cell.Item) > 0 && !cell.Item.Contains('/'));
        var namesAnotherTime = words.Exists(cell => ColumnNames.HasWordForTime(cell.Item))
            && names.Cells.Any(ColumnNames.HasWordForTime)
            && !words.Exists(cell => ColumnNames.HasWordForTime(names[cell.Index]))
            && filled.Exists(cell =>
                ColumnNames.HasWordForTime(names[cell.Index])
                    && TimeUnit.Named(cell.Item.Trim('(', ')', '[', ']')) is null);
        return units.Count == filled.Count
            ? !namesAnotherTime
            : words.Count == 0 && units.Exists(cell => IsAboveValues(cell.Index));
    }

    /// <summary>A first row of data whose number is damaged has only words, as a second row of names would.</summary>
    private static bool IsLikeRowsBelow(SampleRow row, List<SampleRow> below)
    {
        static string Shape(string cell) => string.Concat(cell.Where(letter => !char.IsDigit(letter)));
        static bool IsDamaged(string cell) =>
            char.IsDigit(cell[0]) || Numerals.IsNumber(cell.Split(' ')[^1]) || cell is ['#', _, ..]
            || Numerals.IsMissing(cell) || Numerals.InfinitySign(cell) != 0 || StatusWords.KindOfMark(cell) is not null;
        return row.Cells.Index().Any(cell => cell.Item.Length > 0
            && (IsDamaged(cell.Item)
                || below.Exists(other => other.HasNumber && Shape(other[cell.Index]) == Shape(cell.Item))));
    }

    /// <summary>A damaged value counts too, so that it is refused and not taken for a name.</summary>
    private static bool HasNumberOrDamage(SampleRow row) =>
        row.HasNumber || (row.Width == 1 && (char.IsDigit(row[0][0]) || Numerals.IsMissing(row[0]) || Numerals.InfinitySign(row[0]) != 0 || row[0] is ['#', not ' ', ..]));
}
