using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>Where the data lie, so that the search looks in the same place whatever the unit of time.</summary>
/// <param name="LogUnit">The logarithm of a typical time or, on the real line, of the data's spread.</param>
/// <param name="Centre">The mean time on the real line; zero for positive times.</param>
internal readonly record struct DataScale(double LogUnit, double Centre)
{
    private const int MostRows = 2000;
    private const double RoundingOfTimes = 1e-15;
    private const double Grain = 1.0 / (1 << 20);

    public static DataScale Of(LifetimeData data, bool positive)
    {
        var times = new List<(double Time, double Weight)>();
        for (var i = 0; i < data.Rows.Length; i += 1 + (data.Rows.Length / MostRows))
        {
            var row = data.Rows[i];
            var time = double.IsFinite(row.Right) ? row.Right : row.Left;
            if (row.Count > 0 && double.IsFinite(time) && (time > 0 || !positive))
            {
                times.Add((time, row.TotalWeight));
            }
        }

        if (times.Count == 0)
        {
            return default;
        }

        double Mean(Func<double, double> of) => times.Sum(each => each.Weight * of(each.Time)) / times.Sum(each => each.Weight);
        if (positive)
        {
            return new DataScale(Rounded(Mean(Portable.Log), 1), 0);
        }

        var centre = Mean(time => time);
        var spread = Mean(time => Math.Abs(time - centre));
        var size = centre == 0 ? 1 : Math.Abs(centre);
        var logUnit = Rounded(Portable.Log(spread > RoundingOfTimes * Math.Abs(centre) ? spread : size), 1);
        return new DataScale(logUnit, Rounded(centre, Portable.Exp(logUnit)));
    }

    /// <summary>The order of the rows moves a mean's last bits, and must not move the search's starts.</summary>
    public static double Rounded(double value, double unit) => Math.Round(value / (Grain * unit)) * Grain * unit;
}
