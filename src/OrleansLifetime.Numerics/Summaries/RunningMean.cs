using System.Runtime.CompilerServices;

namespace OrleansLifetime.Numerics.Summaries;

/// <summary>Mean and spread of the finite values added, by the recurrences of Welford (1962) and Pébay (2008). Undefined figures are NaN.</summary>
internal struct RunningMean
{
    private double mean;

    // Sums of powers of the deviations from the mean.
    private double squares;
    private double cubes;
    private double fourths;

    public int Count { get; private set; }

    public readonly double Mean => Count > 0 ? mean : double.NaN;

    public readonly double Sd => Count > 1 ? Math.Sqrt(squares / (Count - 1)) : double.NaN;

    public readonly double MeanSe => Sd / Math.Sqrt(Count);

    /// <summary>From Var(s²) = (m₄ − s⁴(n − 3)/(n − 1))/n, which holds however far from normal the values are.</summary>
    public readonly double SdSe => Sd == 0 ? 0 : Sd / 2 * Math.Sqrt((Kurtosis - ((Count - 3.0) / (Count - 1))) / Count);

    private readonly double Kurtosis => fourths / Count / (Sd * Sd) / (Sd * Sd);

    /// <summary>Takes in the values of another, by Pébay's formulas for the union of two sets.</summary>
    public void Append(in RunningMean later)
    {
        if (Count == 0 || later.Count == 0)
        {
            this = Count == 0 ? later : this;
            return;
        }

        double a = Count, b = later.Count;
        var step = later.mean - mean;
        var shift = step / (a + b);
        var gain = step * shift * a * b;
        fourths += later.fourths + (gain * shift * shift * ((a * a) - (a * b) + (b * b)))
            + (6 * shift * shift * ((a * a * later.squares) + (b * b * squares)))
            + (4 * shift * ((a * later.cubes) - (b * cubes)));
        cubes += later.cubes + (gain * shift * (a - b)) + (3 * shift * ((a * later.squares) - (b * squares)));
        squares += later.squares + gain;
        mean += shift * b;
        Count += later.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        double n = ++Count;
        var step = value - mean;
        var shift = step / n;
        mean += shift;
        var gain = step * (value - mean);
        fourths += (gain * shift * shift * ((n * n) - (3 * n) + 3)) + (6 * shift * shift * squares) - (4 * shift * cubes);
        cubes += (gain * shift * (n - 2)) - (3 * shift * squares);
        squares += gain;
    }
}
