using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Reports.Models;

/// <summary>The density, hazard and survival of one model at one or more settings of its parameters.</summary>
internal static class ModelFigures
{
    private const int GridSize = 300;

    /// <param name="greatestX">Where the axis ends; null leaves it to the distributions.</param>
    public static IEnumerable<Figure> Of(IReadOnlyList<Distribution> settings, double? greatestX)
    {
        var model = settings[0].Model;
        var varying = Enumerable.Range(0, model.Parameters.Count).ToLookup(i => settings.Count == 1 || settings.Any(law => law.Parameters[i] != settings[0].Parameters[i]));
        string Values(Distribution law, bool varies) => string.Join(", ", varying[varies].Select(i => $"{model.Parameters[i].Name} = {NumberText.Brief(law.Parameters[i])}"));
        var (from, to) = Range(settings);
        to = greatestX ?? to;
        if (!(to > from && double.IsFinite(to)))
        {
            throw new InputException($"The figures start at x = {NumberText.Brief(from)} and cannot end at {NumberText.Brief(to)}. Give --x-max a finite value above the start.");
        }

        var times = Grid(from, to);
        var subject = model.Name + (varying[false].Any() ? $" with {Values(settings[0], false)}" : "");

        (string Name, Func<Distribution, double, double> Value)[] functions =
            [("Density", (law, x) => law.Density(x)), ("Hazard", (law, x) => law.Hazard(x)), ("Survival", (law, x) => law.Survival(x))];
        foreach (var (name, value) in functions)
        {
            var curves = settings.Select(law => Array.ConvertAll(times, x => value(law, x))).ToList();
            var chart = new Chart(Scale.Linear("x", from, to), name == "Survival" ? Scale.Share(name) : Scale.Linear(name, 0, Spread.Ceiling(curves)));
            foreach (var (index, law) in settings.Index())
            {
                chart.Line(Values(law, true), times.Zip(curves[index]), Pen.Series(index));
            }

            yield return new Figure(name, $"{name} of {subject}.", chart);
        }
    }

    /// <summary>Even times, but starting just above 0, where many densities have no value.</summary>
    public static double[] Grid(double from, double to)
    {
        var times = Spread.Evenly(from, to, GridSize);
        times[0] = from == 0 ? times[1] / 20 : from;
        return times;
    }

    /// <summary>Nearly all of the middle setting, unless its tail is very long, and at least the median of every setting.</summary>
    private static (double From, double To) Range(IReadOnlyList<Distribution> settings)
    {
        double End(double far, double near, int sign)
        {
            double Reach(Distribution law) =>
                Math.Min(sign * law.QuantileOfFailures(far), (sign * law.QuantileOfFailures(0.5)) + (4 * Math.Abs(law.QuantileOfFailures(near) - law.QuantileOfFailures(0.5))));
            double[] ends = [.. settings.Select(Reach).Where(double.IsFinite).DefaultIfEmpty(1).Order()];
            return sign * settings.Select(law => sign * law.QuantileOfFailures(0.5)).Where(double.IsFinite).Append(ends[ends.Length / 2]).Max();
        }

        return (settings[0].Model.Support == Support.Real ? End(0.002, 0.2, -1) : 0, End(0.998, 0.8, 1));
    }
}
