using System.Globalization;

namespace OrleansLifetime.Statistics.Data.Reading;

/// <summary>Reads a file of times, or of left, right and count.</summary>
internal static class DataReader
{
    public static DataSet Read(string path, ReadOptions? options = null)
    {
        using var stream = TextFile.Open(path);
        return Read(stream, path, options);
    }

    public static DataSet Read(Stream stream, string sourceName, ReadOptions? options = null)
    {
        var rows = TextFile.Read(stream, sourceName).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1).Select(line => line.Split(',')).Select(cells => cells.Length == 1
                ? Observation.Exact(Number(cells[0], double.NaN))
                : new Observation(Number(cells[0], double.NegativeInfinity), Number(cells[1], double.PositiveInfinity), cells.Length > 2 ? (int)Number(cells[2], 1) : 1))
            .ToArray();
        return new DataSet(sourceName, [new DataGroup(null, new LifetimeData(rows))], [$"Read {NumberText.Count(rows.Length, "row")} from {sourceName}."], null);
    }

    private static double Number(string text, double whenEmpty) => text.Length == 0 ? whenEmpty : double.Parse(text, CultureInfo.InvariantCulture);
}
