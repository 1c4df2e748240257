using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Tests.Fitting;

internal static class Fits
{
    private const double Open = double.PositiveInfinity;

    public static FitOptions NhgBox => new()
    {
        Bounds = new Dictionary<string, (double, double)> { ["alpha"] = (0.01, 50), ["lambda"] = (0.001, 50), ["p"] = (-50, 0.999) },
    };

    /// <summary>Every kind of row, with counts and late entries.</summary>
    public static LifetimeData Mixed => new(
    [
        new(2.1, 2.1), new(3.4, 3.4, 2), new(4.9, 4.9, 1, 1.5), new(7.7, 7.7, 1, 3), new(12.5, 12.5), new(6, Open, 3), new(9, Open, 2, 2),
        new(-Open, 2.5, 2), new(-Open, 5, 1, 1), new(3, 6, 4), new(5, 10, 2, 4),
    ]);

    public static LifetimeData Example(string name) => DataReader.Read(Repository.PathOf($"examples/data/{name}.csv"), new ReadOptions()).Groups[0].Data;

    public static FitResult Of(string model, LifetimeData data, FitOptions? options = null, string? definitions = null) => Fitter.Fit(
        (definitions is null ? ModelCatalogue.BuiltIn : ModelCatalogue.BuiltIn.With(definitions)).Resolve(model),
        data,
        options ?? new FitOptions(),
        TestContext.Current.CancellationToken);

    public static FitOptions Fixing(string name, double value) => new() { Fixed = new Dictionary<string, double> { [name] = value } };

    public static LifetimeData Times(this LifetimeData data, double factor) =>
        new([.. data.Rows.ToArray().Select(row =>
            row with { Left = row.Left * factor, Right = row.Right * factor, Entry = row.Entry * factor,
                SeenBy = row.SeenBy * factor })]);

    public static double Estimate(this FitResult fit, string name) => fit.Parameters[fit.Model.IndexOf(name)];

    public static double Error(this FitResult fit, string name) => fit.StandardErrors()[fit.Model.IndexOf(name)];

    public static void AssertNear(double expected, double actual, double relative) => Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
