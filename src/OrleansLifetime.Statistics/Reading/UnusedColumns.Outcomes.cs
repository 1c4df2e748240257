using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Whether a column could say what happened. Were it passed over, every unit would count as failed.</summary>
internal sealed partial class UnusedColumns
{
    public const string IfCounts = "If they count the units that failed and were suspended, give each count a row of "
        + "its own, under time, status and count.";

    // A status has a few values; a column of remarks may mention anything.
    private const int MostWordsInStatus = 3;

    private bool LacksStatus => options.Status is null && columns is { Status: null, Suspensions: null };

    /// <summary>Intervals with open or equal ends say for themselves what happened.</summary>
    private bool NeedsStatus => LacksStatus && (columns is not { Left: { } left, Right: { } right }
        || table.Sample.TrueForAll(row =>
            row[left] != row[right] && !Numerals.IsMissing(row[right]) && Numerals.InfinitySign(row[right]) == 0));

    private Verdict? CouldBeMarks(int column)
    {
        var values = contents.Values(column);
        if (options.Status == ReadOptions.None || options.Marks is not null
            || !StatusWords.AreMarks([.. values.Where(value => StatusWords.KindOfMark(value) is not null)]))
        {
            return null;
        }

        var (label, argument) = (table.Label(column), table.Argument(column));
        if (!StatusWords.AreMarks(values))
        {
            return new Warn($"{label} holds marks among other remarks ({Examples(column)}), and was ignored. "
                + $"If they mark the times, add --marks {argument}; if not, add --marks none.");
        }

        if (columns.Marks is { } other)
        {
            return options.Status is not null ? null
                : new Refuse($"{table.Label(other)} and {label} both hold marks. Say which marks the times, as in "
                    + $"--marks {table.Argument(other)}, or add --marks none.");
        }

        return columns is { Time: not null, Suspensions: null }
            ? new Read(columns with { Marks = column })
            : new Refuse($"{label} holds marks ({Examples(column)}), but each row has two times that they could apply "
                + "to. Name one with --time, or add --marks none.");
    }

    /// <summary>A unit with no end date runs on to --as-of, unless another column says when it was taken out.</summary>
    private Refuse? CouldBeWithdrawalDates(int column)
    {
        if (options is not { Suspensions: null, Status: not ReadOptions.None }
            || columns is not { From: not null, Time: { } end }
            || !(contents.HoldsDates(column) || contents.HoldsYears(column)))
        {
            return null;
        }

        var filled = table.Sample.ConvertAll(
            row => (End: !Numerals.IsMissing(row[end]), Other: !Numerals.IsMissing(row[column])));
        var standsIn = filled.Contains((false, true))
            && (filled.Contains((true, false)) || ColumnNames.SuggestsSurvivors(table.NameOf(column)));
        return standsIn
            ? new Refuse($"{table.Label(column)} has dates where {table.Label(end)} has none. "
                + $"If those units were withdrawn or last seen then, add --suspensions {table.Argument(column)}; "
                + "if not, add --suspensions none.")
            : null;
    }

    private Verdict? CouldBeSuspensions(int column)
    {
        if (options is not { Status: null, Suspensions: null } || columns.Status is not null
            || !ColumnNames.SuggestsSurvivors(table.NameOf(column)) || contents.Numbers(column).Count == 0)
        {
            return null;
        }

        var (label, argument) = (table.Label(column), table.Argument(column));
        if (columns is not { Time: { } time, From: null, Suspensions: null })
        {
            return new Refuse($"{label} seems to hold units that did not fail, which these columns have no place for. "
                + "Give them rows of their own, with an empty end or a status of S; or add --status none to "
                + "ignore it.");
        }

        var (failures, survivors) = (contents.FirstNumbers(time), contents.FirstNumbers(column));
        var fillsTheSameRows = failures.Zip(survivors).All(pair => pair.First is null == pair.Second is null);
        var couldCount = fillsTheSameRows && contents.HoldsWholeNumbers(column)
            && CouldCountUnits(column, [.. failures.OfType<double>()], [.. survivors.OfType<double>()]);
        if (couldCount && columns.Count is not null)
        {
            return new Refuse(
                $"{label} seems to count units that did not fail, and a row has only one count. {IfCounts}");
        }

        if (couldCount)
        {
            return new Refuse($"{label} may hold the times of units that did not fail, or numbers of units, or codes. "
                + $"For times, add --suspensions {argument}; for codes, --status {argument} and --failed with the code "
                + $"of a failure; if it says nothing about the units, --status none. {IfCounts}");
        }

        if (fillsTheSameRows)
        {
            warnings.Add($"Each row was read as two units: a failure in {table.Label(time)} and a suspension in "
                + $"{label}. If so, add --suspensions {argument}; if a row is one unit, give it one time and a "
                + "status.");
        }

        return new Read(columns with { Suspensions = column });
    }

    /// <summary>
    /// Counts are named so, or include zero, or are small beside the times, or dwindle as the times grow.
    /// </summary>
    private bool CouldCountUnits(int column, List<double> times, List<double> numbers)
    {
        static bool Rises(IEnumerable<double> values) =>
            values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
        var dwindles = numbers.Count > 2 && Rises(times) && Rises(Enumerable.Reverse(numbers))
            && numbers[0] > numbers[^1];
        var areSmall = numbers.Count > 0 && (numbers.Min() <= 1 || numbers.Max() < times.Min());
        return ColumnNames.HasWordForCount(table.NameOf(column)) || areSmall || dwindles;
    }

    private Read? CouldBeStatusWords(int column) => LacksStatus && columns.Time is not null
        && contents.Values(column).ConvertAll(StatusWords.KindOf) is var kinds
        && !kinds.Contains(null) && kinds.Contains(ObservationKind.Exact) && kinds.Distinct().Count() > 1
            ? new Read(columns with { Status = column })
            : null;

    private Refuse? CouldBeStatus(int column)
    {
        var values = contents.Values(column);
        if (!NeedsStatus || values.Count == 0
            || values.TrueForAll(value => StatusWords.KindOf(value) == ObservationKind.Exact))
        {
            return null;
        }

        var isAllOnes = values is ["1"] && options.Failed.Count == 0;
        var areFlags = columns.Time is not null && !isAllOnes
            && values.TrueForAll(value => StatusWords.KindOf(value) is not null || StatusWords.IsFlag(value));
        var answers = values.ConvertAll(StatusWords.Answer);
        var areAnswers = (answers.Contains(true) && answers.Contains(false)
            && values.TrueForAll(value => StatusWords.Answer(value) is not null || Numerals.IsMissing(value)))
            || (answers is [not null] && values[0].Length > 1 && contents.HasBlanks(column));
        var namesCensoring = values.Exists(value => StatusWords.MentionsCensoring(value, MostWordsInStatus))
            || (StatusWords.MentionsCensoring(table.NameOf(column), 1) && values.Count <= 2);
        return areFlags || areAnswers || namesCensoring
            ? new Refuse($"{table.Label(column)} holds {Examples(column, 8)}, so it may tell failed units from running "
                + $"ones. If so, add {StatusOptions(column)}; if not, add --status none.")
            : null;
    }

    private Warn? CouldBeTwoOutcomes(int column)
    {
        // Larger numbers are measurements, such as two temperatures.
        const int LargestCode = 9;
        var labels = contents.Values(column).Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var areCodes = labels.Order().SequenceEqual(["0", "1", "2"]) && !contents.IsRowNumber(column);
        var areTwo = areCodes || (labels.Count + (contents.HasBlanks(column) ? 1 : 0) == 2 && table.Sample.Count > 2);
        static bool IsCode(double number) => double.IsInteger(number) && Math.Abs(number) <= LargestCode;
        var areLabels = contents.Numbers(column).TrueForAll(IsCode) && !contents.HoldsDates(column);
        var blanks = labels.Count == 1 ? " and blanks" : "";
        return NeedsStatus && areTwo && areLabels
            ? new Warn($"{table.Label(column)} holds only {Examples(column)}{blanks}, and was ignored. "
                + $"If it tells failed units from running ones, add {StatusOptions(column)}; if not, add "
                + "--status none.")
            : null;
    }

    /// <summary>The options that read this column as the status, as exactly as its words allow.</summary>
    private string StatusOptions(int column)
    {
        const int MostListed = 6;
        var (values, status) = (contents.Values(column), $"--status {table.Argument(column)}");
        ObservationKind? Kind(string value) => StatusWords.KindUnder(table.NameOf(column), value, values);
        if (values.TrueForAll(value => Kind(value) is not null) && !contents.HasBlanks(column))
        {
            return status;
        }

        var failures = values.FindAll(value =>
            Kind(value) is null or ObservationKind.Exact && !StatusWords.MentionsCensoring(value, MostWordsInStatus));
        var knowsRunning = values.Exists(value => Kind(value) == ObservationKind.RightCensored && value.Length > 1);
        failures = failures.Count == 0 && contents.HasBlanks(column) ? [""] : failures;
        return knowsRunning && failures.Count is > 0 and <= MostListed
            ? $"{status} {string.Join(' ', failures.Select(value => $"--failed {SourceTable.AsArgument(value)}"))} "
                + "(leaving out any that is no failure)"
            : $"{status} and --failed with each value that means a failure";
    }

    private void RequireStatusIfDescribed()
    {
        if (columns.Status is null && options.Failed.Count > 0)
        {
            throw table.Refuse(
                $"--failed needs a status column, and none was found among {table.AllNames()}. Name it with --status.");
        }

        if (options.CensoredLeft
            && (columns.Time is null || columns.From is not null || (columns.Status ?? columns.Suspensions) is null))
        {
            throw table.Refuse("--censored left says what the status beside a column of values means, and there is no "
                + "such status. Name it with --status, or leave out --censored: <5 and an empty left end are "
                + "left-censored anyway.");
        }
    }
}
