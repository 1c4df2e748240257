namespace OrleansLifetime.Statistics.Inference;

internal enum IntervalMethod
{
    Wald,
    LogWald,
    Profile,
    Percentile,
    Basic,
    Bca,
    Studentized,
    DoublePercentile,
    DoubleBasic,
    CalibratedPercentile,
}

internal static class IntervalMethods
{
    public static bool IsBootstrap(this IntervalMethod method) => method >= IntervalMethod.Percentile;

    public static bool IsDoubleBootstrap(this IntervalMethod method) => method >= IntervalMethod.DoublePercentile;
}
