using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The coordinates in which samples like one fitted sample are searched. It keeps nothing of that sample's rows.</summary>
internal class RefitSpace(FitResult original)
{
    // A few roundings of a float.
    private const double RelativeNoise = 3e-7;

    public ParameterSpace Space { get; } = original.Space;

    /// <summary>The sample's estimate, then any other maxima that its fit found.</summary>
    public double[][] Maxima { get; } = [.. original.Peaks.Select(peak => peak.Point)];

    /// <summary>The error of a log-likelihood in single precision, from a guess at the sum of its terms' sizes.</summary>
    public double NoiseOfSingles { get; } = RelativeNoise * (Math.Abs(original.Height) + (2 * original.Data.Summarise().Size));

    /// <summary>A real data set can afford more care than each of a million simulated ones.</summary>
    public bool IsReal { get; } = original.Options.Effort == SearchEffort.Thorough;

    public int Dimension => Space.Dimension;

    public double[] Estimate => Maxima[0];
}
