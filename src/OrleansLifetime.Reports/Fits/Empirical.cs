using OrleansLifetime.Reports.Data;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Reports.Fits;

/// <summary>What the data say without a model, in the forms that fitted curves are drawn over.</summary>
internal sealed class Empirical
{
    private const int Slices = 100;

    private readonly LifetimeData data;

    public Empirical(LifetimeData data)
    {
        this.data = data;
        Curve = SurvivalCurve.Of(data);
        (var first, Last) = data.TimeRange();
        Window = Window.Of(data);
        From = Window.HasEntry ? Window.Entry : DataFigures.Origin(first, Last);
        To = Math.Min(Last + (0.05 * (Last - From)), Window.SeenBy);
        Staircase = DataFigures.Staircase(Curve, From, Last);
    }

    public SurvivalCurve Curve { get; }

    public List<(double X, double Y)> Staircase { get; }

    /// <summary>The ends of the time axis.</summary>
    public double From { get; }

    public double To { get; }

    /// <summary>The data tell only of units that fail within it.</summary>
    public Window Window { get; }

    private double Last { get; }

    /// <summary>Times with their plotting positions: the middle of each jump, which for complete data is (i − 0.5)/n, or the end of each interval.</summary>
    public List<(double Time, double Failed)> Positions() =>
        [.. Thinning.WithTails(Curve.Steps.Count, DataFigures.MostPoints)
            .Select(i => (Step: Curve.Steps[i], Before: Curve.SurvivalBefore(i)))
            .Select(each => (each.Step.Right, Failed: 1 - (each.Step.Left == each.Step.Right ? (each.Before + each.Step.Survival) / 2 : each.Step.Survival)))
            .Where(point => point.Failed is > 0 and < 1)];

    /// <summary>The histogram; for censored data, the share that the survival curve loses in each bin.</summary>
    public List<(double X0, double Y0, double X1, double Y1)> DensityBars() =>
        SortedSample.Of(data) is { } sample
            ? [.. Histogram.Of(sample).Select(bin => (bin.Left, 0.0, bin.Right, bin.Density))]
            : Bars((left, right) => right - left);

    /// <summary>The mean hazard in each bin: the share that fails in it, over the time lived in it.</summary>
    public List<(double X0, double Y0, double X1, double Y1)> HazardBars() =>
        Bars((left, right) => (right - left) * Enumerable.Range(0, Slices).Average(i => SurvivalAt(left + ((right - left) * (i + 0.5) / Slices))));

    private List<(double, double, double, double)> Bars(Func<double, double, double> exposure)
    {
        var summary = data.Summarise();
        var wanted = Math.Ceiling(Math.Log2(Math.Max(1, summary.Units - summary.RightCensored)) + 1);
        var width = Histogram.RoundStep((Last - From) / wanted);
        double[] breaks = [From, .. Enumerable.Range(1, 2 * (int)wanted).Select(i => (Math.Floor(From / width) + i) * width).Where(x => x > From + (width / 2) && x < Last - (width / 2)), Last];
        return [.. breaks.Zip(breaks.Skip(1), (left, right) => (left, 0.0, right, Height: (SurvivalAt(left) - SurvivalAt(right)) / exposure(left, right)))
            .Where(bar => double.IsFinite(bar.Height))];
    }

    /// <summary>Spreads the fall over an interval evenly.</summary>
    private double SurvivalAt(double time)
    {
        var next = Staircase.FindIndex(corner => corner.X > time);
        if (next <= 0)
        {
            return next == 0 ? 1 : Staircase[^1].Y;
        }

        var (before, after) = (Staircase[next - 1], Staircase[next]);
        return before.Y + ((after.Y - before.Y) * (time - before.X) / (after.X - before.X));
    }
}
