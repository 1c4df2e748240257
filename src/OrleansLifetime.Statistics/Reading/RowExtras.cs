using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Reads what any row may have beside its times: a count, a weight and truncation.</summary>
/// <param name="readAge">Gives a column's age, or an infinity of the given sign for an empty cell.</param>
internal sealed class RowExtras(
    SourceTable table, Columns columns, NumberCells numbers, Func<RowCursor, int, int, double> readAge)
{
    private readonly string ifNoCount = columns.Count is { } count
        ? $"If {table.Label(count)} is no count, add --count none; for fractional weights, --weight "
            + $"{table.Argument(count)}."
        : "";

    public Observation AddTo(Observation observation, RowCursor row)
    {
        if (columns.Count is { } count)
        {
            observation = observation with { Count = numbers.ReadCount(row, count, ifNoCount) };
        }

        if (columns.Weight is { } weight)
        {
            observation = observation with { Weight = ReadWeight(row, weight) };
        }

        if (columns.Entry is { } entry && !row.IsBlank(entry))
        {
            observation = WithEntry(observation, Known(row, entry, -1), row);
        }

        return columns.SeenBy is { } seenBy && !row.IsBlank(seenBy)
            ? WithSeenBy(observation with { SeenBy = Known(row, seenBy, 1) }, row)
            : observation;
    }

    private double ReadWeight(RowCursor row, int column) =>
        numbers.Read(row, column) is var weight && Observation.IsWeight(weight)
        ? weight
        : throw table.Refuse(row.Line, $"the weight {SourceTable.Quote(row.Text(column))} must be positive: "
            + $"{Observation.WeightRange}. Correct it or remove the row.");

    /// <summary>NA says that the age is unknown, which is not the same as there being none.</summary>
    private double Known(RowCursor row, int column, int openSign) => row.IsMissing(column)
        ? throw table.Refuse(row.Line, $"{SourceTable.Quote(row.Text(column))} in {table.Label(column)} is not an age. "
            + "Fill it in, or leave the cell empty if the unit is not truncated.")
        : readAge(row, column, openSign);

    private Observation WithEntry(Observation observation, double entry, RowCursor row)
    {
        // An interval from zero is left-censored.
        var entered = observation with { Entry = entry };
        entered = entered is { Left: 0, Entry: > 0, Kind: ObservationKind.IntervalCensored }
            ? entered with { Left = double.NegativeInfinity }
            : entered;
        if (entered.FollowsEntry)
        {
            return entered.InsideWindow();
        }

        var time = entry >= observation.Right ? observation.Right : observation.Left;
        return time == 0 && entry == 0 ? observation : throw table.Refuse(
            row.Line, $"the entry, {NumberText.Exact(entry)}, is not before the time, {NumberText.Exact(time)}. "
                + "Both are ages of the unit; correct one, or add --entry none.");
    }

    private Observation WithSeenBy(Observation observation, RowCursor row)
    {
        if (observation.PrecedesSeenBy)
        {
            return observation.InsideWindow();
        }

        var claim = $"{table.Label(columns.SeenBy!.Value)} says that the unit is in the data because it failed by "
            + $"{NumberText.Exact(observation.SeenBy)}";
        throw table.Refuse(row.Line, observation.Kind == ObservationKind.RightCensored
            ? $"{claim}, but it is still running. Leave that cell empty; and if units that have not failed are all in "
                + "the file, leave out --seen-by."
            : $"{claim}, but it lived to {NumberText.Exact(observation.Left)}. Both are ages of the unit; "
                + "correct one.");
    }
}
