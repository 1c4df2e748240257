using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Reports.Figures;

/// <summary>An axis: its title, how values map to positions along it, and where its ticks go.</summary>
/// <param name="Ticks">The values to mark between two positions.</param>
internal sealed record Scale(string Title, Func<double, double> Position, Func<double, double, IEnumerable<double>> Ticks)
{
    private const int WantedTicks = 6;
    private const double WideRatio = 30;

    /// <summary>The least value shown; NaN leaves it to the data.</summary>
    public double From { get; init; } = double.NaN;

    public double To { get; init; } = double.NaN;

    /// <summary>The inverse of <see cref="Position"/>, for the scales of <see cref="Suiting"/>.</summary>
    public Func<double, double> Value { get; private init; } = position => position;

    /// <summary>Labels for the ticks, in their order.</summary>
    public Func<double[], string[]> Labels { get; init; } = NumberLabels;

    public static Scale Linear(string title, double from = double.NaN, double to = double.NaN) => new(title, value => value, EvenTicks) { From = from, To = to };

    /// <summary>From 0 to 1, with a little room for what lies on the ends.</summary>
    public static Scale Share(string title) => Linear(title, -0.02, 1.02);

    public static Scale Logarithmic(string title) => new(title, Math.Log10, LogarithmicTicks) { Value = double.Exp10, Labels = ShortLabels };

    /// <summary>Linear, unless positive values spread widely, or a parameter that stays below 1 runs far below 0.</summary>
    public static Scale Suiting(string title, double least, double greatest) =>
        least > 0 && greatest > WideRatio * least ? Logarithmic(title)
        : greatest is > -WideRatio and <= 1 && least < -10 * WideRatio ? new Scale(title, Math.Asinh, TicksBelowOne) { Value = Math.Sinh, Labels = ShortLabels }
        : Linear(title);

    /// <summary>Logarithmic, and marked at just these values.</summary>
    public static Scale SampleSizes(IEnumerable<int> sizes) => Logarithmic("Sample size n") with { Ticks = (from, to) => Spaced(sizes.Order().Select(size => (double)size), Math.Log10, (to - from) / 12) };

    /// <summary>Places 0, 1, 2 and so on, with names.</summary>
    public static Scale Categories(string title, IReadOnlyList<string> names) =>
        new(title, value => value, (_, _) => Enumerable.Range(0, names.Count).Select(place => (double)place))
        {
            From = -0.6,
            To = names.Count - 0.4,
            Labels = ticks => Array.ConvertAll(ticks, tick => names[(int)tick]),
        };

    /// <summary>Shares failed, placed so that against log time a Weibull cdf is a straight line.</summary>
    public static Scale WeibullPaper(string title)
    {
        static double Position(double share) => Math.Log(-double.LogP1(-share));
        double[] shares = [1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999];
        return new Scale(title, Position, (from, to) => Spaced(shares, Position, (to - from) / 20)) { Labels = ticks => Array.ConvertAll(ticks, tick => IsOrdinary(100 * tick) ? Plain(100 * tick) : WithPower(100 * tick, bare: true)) };
    }

    private static IEnumerable<double> EvenTicks(double from, double to)
    {
        var step = Histogram.RoundStep((to - from) / WantedTicks);
        var first = Math.Ceiling((from / step) - 1e-9);
        return Enumerable.Range(0, 3 * WantedTicks).Select(i => (first + i) * step);
    }

    private static IEnumerable<double> LogarithmicTicks(double from, double to)
    {
        if (to - from < 0.9)
        {
            return EvenTicks(Math.Pow(10, from), Math.Pow(10, to));
        }

        double[] multiples = to - from < 2.8 ? [1, 2, 5] : [1];
        var stride = (int)Math.Ceiling((to - from) / 7);
        return Enumerable.Range((int)Math.Floor(from), (int)(to - from) + 2).Where(power => power % stride == 0)
            .SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)));
    }

    private static IEnumerable<double> TicksBelowOne(double from, double to) =>
        Spaced(Enumerable.Range(0, 308).Select(power => -double.Exp10(power)).Prepend(0), value => -Math.Asinh(value), (to - from) / 7);

    private static string[] ShortLabels(double[] ticks) =>
        Array.TrueForAll(ticks, IsOrdinary) ? Array.ConvertAll(ticks, Plain) : Array.ConvertAll(ticks, tick => WithPower(tick, bare: true));

    private static IEnumerable<double> Spaced(IEnumerable<double> values, Func<double, double> position, double leastGap)
    {
        var last = double.NegativeInfinity;
        foreach (var value in values.Where(value => position(value) - last >= leastGap))
        {
            last = position(value);
            yield return value;
        }
    }

    /// <summary>The same number of decimals on every label, or exponents on all.</summary>
    private static string[] NumberLabels(double[] ticks)
    {
        if (ticks.Length < 2)
        {
            return ShortLabels(ticks);
        }

        var decimals = -(int)Math.Floor(Math.Log10(ticks[1] - ticks[0]) + 1e-6);
        var largest = ticks.Max(Math.Abs);
        return Array.ConvertAll(ticks, tick => largest is >= 1e6 or < 2e-4 ? WithPower(tick, bare: false) : NumberText.Fixed(tick, Math.Max(0, decimals)).Replace('-', '\u2212'));
    }

    private static bool IsOrdinary(double value) => value == 0 || Math.Abs(value) is >= 1e-4 and < 1e6;

    private static string Plain(double value) => NumberText.Brief(value, 10).Replace('-', '\u2212');

    /// <param name="bare">Whether 1×10³ is written 10³.</param>
    private static string WithPower(double value, bool bare)
    {
        if (value == 0)
        {
            return "0";
        }

        var power = (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);
        var mantissa = Plain(value / Math.Pow(10, power));
        var raised = NumberText.Exact(power).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']);
        return (bare && mantissa is "1" or "\u22121" ? mantissa[..^1] : mantissa + "×") + "10" + string.Concat(raised);
    }
}
