using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Gathers a file's observations into its groups, within the limits of size.</summary>
internal sealed class RowCollector(SourceTable table, DataEcho echo, int mostRows)
{
    private const int MaximumGroups = 10_000;

    private readonly List<GroupBuilder> groups = [];
    private string? nonPositiveTime;
    private bool hasNegativeTime;
    private bool startsAtZero;
    private long rows;
    private long units;
    private double weight;

    /// <param name="name">Null for the one group of a file that has none.</param>
    public GroupBuilder Group(string? name, long line)
    {
        if (groups.Find(group => string.Equals(name, group.Name, StringComparison.OrdinalIgnoreCase)) is { } known)
        {
            return known;
        }

        groups.Add(new GroupBuilder(name));
        return groups.Count <= MaximumGroups
            ? groups[^1]
            : throw table.Refuse(line, $"there are more than {NumberText.Count(MaximumGroups, "group")}. "
                + "Choose another column with --group, or add --group none.");
    }

    public void Add(GroupBuilder group, Observation observation, long line)
    {
        units += observation.Count;
        weight += observation.TotalWeight;
        if (++rows > mostRows || units > Observation.MostUnits)
        {
            throw table.Refuse(line, $"the data exceed the limit of {NumberText.Count(mostRows, "row")} "
                + $"and {NumberText.Count(Observation.MostUnits, "unit")}. Tied rows can share one row with a count.");
        }

        if (weight > Observation.MostUnits)
        {
            throw table.Refuse(line, "the weights sum to more than the limit of "
                + $"{NumberText.Count(Observation.MostUnits)}. Divide them all by one number, which moves no "
                + "estimate.");
        }

        NoteNonPositive(observation, line);
        startsAtZero |= observation is { Left: 0, Kind: ObservationKind.IntervalCensored } or { Entry: 0 };
        group.Add(observation);
    }

    public DataSet Build(Covariates? covariates = null)
    {
        if (rows == 0)
        {
            throw table.Refuse("there are no rows of data.");
        }

        var built = groups.ConvertAll(group => group.Build(zeroIsOrigin: !hasNegativeTime, covariates));
        return new DataSet(table.Name, built, echo.Sentences(built), nonPositiveTime)
        {
            Warnings = echo.Warnings,
            HasOpenedZero = startsAtZero && !hasNegativeTime,
        };
    }

    private void NoteNonPositive(Observation row, long line)
    {
        var isNegative = row.Right < 0 || (row.Left < 0 && double.IsFinite(row.Left))
            || (row.Entry < 0 && row.EntersLate);
        hasNegativeTime |= isNegative;
        if (nonPositiveTime is null
            && (isNegative || row.Right == 0 || (row.Left == 0 && row.Kind == ObservationKind.RightCensored)))
        {
            nonPositiveTime = table.At(
                line,
                isNegative ? "a time is negative, which a lifetime cannot be. Correct it, or choose a model on the "
                    + "real line, such as normal."
                : row.Right == 0 ? "a time is zero, but a lifetime must be positive. " + (echo.CountsFromDates
                    ? "Give the time of day as well, or the dates between which the unit failed, with --left and "
                        + "--right."
                    : "If the unit failed before the first reading, left-censor it there: write <1 for a failure "
                        + "before time 1.")
                : "a unit is censored at time zero, which says nothing about its life. Remove the row.");
        }
    }
}
