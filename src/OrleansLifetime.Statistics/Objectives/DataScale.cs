using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>Where the data lie, so that the search looks in the same place whatever the unit of time.</summary>
/// <param name="LogUnit">The logarithm of a typical time or, on the real line, of the data's spread.</param>
/// <param name="Centre">The mean time on the real line; zero for positive times.</param>
internal readonly record struct DataScale(double LogUnit, double Centre)
{
    private const int MostRows = 2000;

    public static DataScale Of(LifetimeData data, bool positive)
    {
        var times = new List<(double Time, double Weight)>();
        for (var i = 0; i < data.Rows.Length; i += 1 + (data.Rows.Length / MostRows))
        {
            var row = data.Rows[i];
            var time = double.IsFinite(row.Right) ? row.Right : row.Left;
            if (row.Count > 0 && double.IsFinite(time) && (time > 0 || !positive))
            {
                times.Add((time, row.Count));
            }
        }

        if (times.Count == 0)
        {
            return default;
        }

        double Mean(Func<double, double> of) => times.Sum(each => each.Weight * of(each.Time)) / times.Sum(each => each.Weight);
        if (positive)
        {
            return new DataScale(Mean(Portable.Log), 0);
        }

        var centre = Mean(time => time);
        var spread = Mean(time => Math.Abs(time - centre));
        return new DataScale(Portable.Log(spread > 1e-15 * Math.Abs(centre) ? spread : centre != 0 ? Math.Abs(centre) : 1), centre);
    }
}
