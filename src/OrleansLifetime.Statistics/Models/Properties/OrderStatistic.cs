using MathNet.Numerics;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>The <paramref name="rank"/>-th smallest of <paramref name="size"/> draws.</summary>
internal sealed class OrderStatistic(Distribution law, int rank, int size)
{
    private readonly double logArrangements = -SpecialFunctions.BetaLn(rank, size - rank + 1);

    public double Density(double x) => Portable.Exp(LogWeight(law.CumulativeDistributionLn(x), law.SurvivalLn(x)) + law.DensityLn(x));

    public double Mean()
    {
        double LogPower(LawPoint point) => LogWeight(point.LogCdf, point.LogSurvival) + Portable.Log(Math.Abs(point.X));

        var above = size - rank + 1.0;
        var landmarks = Expectation.Landmarks(law, Portable.Log(rank / above), Math.Sqrt((1.0 / rank) + (1 / above)));
        return Portable.Exp(Expectation.Log(law, LogPower, from: 0, landmarks: landmarks)) - Portable.Exp(Expectation.Log(law, LogPower, to: 0, landmarks: landmarks));
    }

    private double LogWeight(double logCdf, double logSurvival) =>
        logArrangements + (rank > 1 ? (rank - 1) * logCdf : 0) + (rank < size ? (size - rank) * logSurvival : 0);
}
