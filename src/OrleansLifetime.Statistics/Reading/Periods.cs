using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// Places the periods in which units were shipped among a warranty chart's periods of return, by their labels.
/// </summary>
internal static partial class Periods
{
    private const int MonthsInYear = 12;

    private static readonly Func<string, double?>[] Readings =
    [
        label => Months(Dates.Exactly(label, ["MMM yy", "MMMM yy", "yy MMM"])),
        label => Months(Dates.DayIn(label, DateOrder.Dmy)),
        label => Months(Dates.DayIn(label, DateOrder.Mdy)),
        label => Dates.DayIn(label, DateOrder.Dmy)?.ToOADate(),
        label => Dates.DayIn(label, DateOrder.Mdy)?.ToOADate(),
        Quarters,
        label => Numbered().Match(label) is { Success: true } match ? Whole(match, "number") : null,
    ];

    /// <summary>
    /// Whether a label is a period with its year. Others, such as Mai or Week 52, may be in any language or come round
    /// again.
    /// </summary>
    public static bool IsPeriod(string label) => Readings[..^1].Any(read => read(label) is not null);

    public static bool IsMonthAlone(string label) => MonthAlone(label) is not null;

    /// <summary>Whether the labels are evenly spaced periods.</summary>
    public static bool FollowOn(List<string> labels) => ByCalendar([labels[0]], labels) is not null;

    /// <summary>
    /// For each shipment, the index of the period of return that it was shipped in, which may be negative. Null if the
    /// labels do not tell.
    /// </summary>
    public static int[]? Place(List<string> shipments, List<string> returns) =>
        ByCalendar(shipments, returns) ?? ByText(shipments, returns);

    private static int[]? ByCalendar(List<string> shipments, List<string> returns)
    {
        return Readings.Select(
            read => OnOneAxis(shipments.ConvertAll(label => read(label)), returns.ConvertAll(label => read(label))))
            .Append(InCycle(shipments.ConvertAll(MonthAlone), returns.ConvertAll(MonthAlone), MonthsInYear))
            .FirstOrDefault(places => places is not null);
    }

    /// <summary>The returns must be evenly spaced, and every shipment on their grid.</summary>
    private static int[]? OnOneAxis(List<double?> shipments, List<double?> returns)
    {
        if (shipments.Contains(null) || returns is not [{ } first, { } second, ..] || second <= first
            || returns.Index().Any(period => period.Item != first + (period.Index * (second - first))))
        {
            return null;
        }

        var places = shipments.ConvertAll(shipment => (shipment!.Value - first) / (second - first));
        return places.TrueForAll(double.IsInteger) ? [.. places.Select(place => (int)place)] : null;
    }

    /// <summary>
    /// Months with no year: the first shipment is at or before the first return, and each label is at or after the
    /// last.
    /// </summary>
    private static int[]? InCycle(List<double?> shipments, List<double?> returns, int length)
    {
        List<double?> Unwound(List<double?> labels, double? start)
        {
            var unwound = new List<double?>();
            labels.ForEach(label => unwound.Add(start += (((label - start) % length) + length) % length));
            return unwound;
        }

        return OnOneAxis(Unwound(shipments, shipments[0]), Unwound(returns, shipments[0]));
    }

    /// <summary>Labels that are only text. The rows must follow on, and one must bear the label of a column.</summary>
    private static int[]? ByText(List<string> shipments, List<string> returns)
    {
        int IndexOf(string label) =>
            returns.FindIndex(period => period.Equals(label, StringComparison.OrdinalIgnoreCase));
        var known = shipments.FindIndex(label => IndexOf(label) == 0);
        int[] places = [.. shipments.Select((_, row) => row - known)];
        bool Agrees(string label, int place) =>
            place < 0 || place >= returns.Count || returns[place].Equals(label, StringComparison.OrdinalIgnoreCase);
        return known >= 0 && shipments.Zip(places, Agrees).All(agrees => agrees) ? places : null;
    }

    private static double? MonthAlone(string label) => Dates.Exactly(label, ["MMM", "MMMM"])?.Month;

    private static double? Months(DateTime? day) => (day?.Year * MonthsInYear) + day?.Month;

    private static double? Quarters(string label) =>
        Quarter().Match(label) is { Success: true } match ? (4 * Whole(match, "year")) + Whole(match, "quarter") : null;

    private static int Whole(Match match, string group) =>
        int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?:[Qq](?<quarter>[1-4])\W*(?<year>[0-9]{2,4})|(?<year>[0-9]{2,4})\W*[Qq](?<quarter>[1-4]))$")]
    private static partial Regex Quarter();

    /// <summary>3, 2021, M3 or Week 3.</summary>
    [GeneratedRegex(@"^(?:|[MmWwQqPp]|(?i:month|week|wk|quarter|year|day|period))\s*(?<number>[0-9]{1,5})$")]
    private static partial Regex Numbered();
}
