using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Tests.Intervals;

internal static class Analyses
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static AnalysisRequest Request(Model model, LifetimeData data) => new(model, data, new FitOptions(), new IntervalOptions([], []), RandomKey.FromSeed(1));

    public static AnalysisResult Run(this AnalysisRequest request) => new Analyser(null, Cancellation).Run(request);

    public static AnalysisResult Assessed(this FitResult fit) => new Analyser(null, Cancellation).Conclude(Request(fit.Model, fit.Data) with { WithDistances = true }, fit);

    /// <summary>By a method that needs no refits.</summary>
    public static Interval IntervalOf(this FitResult fit, string target, string method = "profile", double level = 0.95, Side side = Side.Two) =>
        IntervalMethod.Named(method)!.Of(new Evidence(fit, Target.Parse(target, fit.Model), Cancellation), new IntervalOptions([], [], level, side));
}
