using System.Collections.Concurrent;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Analysis;

/// <summary>Several models fitted to one sample, best first. Those that cannot be ranked come last.</summary>
/// <param name="AkaikeWeights">One for each fit, from AIC.</param>
/// <param name="Tests">Of each nested pair.</param>
/// <param name="Warnings">On the comparison as a whole; each fit has its own.</param>
internal sealed record Comparison(
    AnalysisResult[] Fits, Criterion Rank, IReadOnlyList<double> AkaikeWeights, List<LikelihoodRatioTest> Tests, List<string> Warnings)
{
    /// <summary>Fits the models side by side, each just as it would be fitted alone. Only the best gets the curves that it asks for.</summary>
    /// <param name="requests">One for each model, all of the same sample.</param>
    /// <param name="fitted">Told of each finished fit, from any thread.</param>
    public static Comparison Of(IReadOnlyList<AnalysisRequest> requests, Criterion rank, BatchRunner? runner, ParallelOptions parallel, Action? fitted = null)
    {
        var (analyser, fits) = (new Analyser(runner, parallel.CancellationToken), new FitResult[requests.Count]);

        // The costliest go first, one at a time, so that no thread is left with a queue at the end.
        var order = Enumerable.Range(0, requests.Count).OrderByDescending(i => requests[i].Model.Parameters.Count);
        Parallel.ForEach(Partitioner.Create(order, EnumerablePartitionerOptions.NoBuffering), parallel, i =>
        {
            fits[i] = FitOrExplain(analyser, requests[i]);
            fitted?.Invoke();
        });

        var knots = new Lazy<EmpiricalKnots>(() => new EmpiricalKnots(requests[0].Data));
        AnalysisResult[] ranked = [.. requests.Zip(fits, (request, fit) => analyser.Conclude(request with { WithCurves = false }, fit, knots))
            .OrderBy(result => !rank.Ranks(result))
            .ThenBy(result => !result.Fit.HasEstimate)
            .ThenBy(result => rank.Ranks(result) ? rank.Of(result) : 0)];
        ranked[0] = requests[0].WithCurves ? analyser.WithCurves(ranked[0]) : ranked[0];

        var weights = InformationCriteria.AkaikeWeights([.. ranked.Select(result => result.Fit.IsUsable ? result.Criteria.Aic : double.NaN)]);
        var (tests, warnings) = LikelihoodRatioTest.Among([.. ranked.Select(result => result.Fit)], parallel.CancellationToken);
        return new Comparison(ranked, rank, weights, tests, [.. AnalysisWarnings.OfSample(ranked[0]), .. warnings]);
    }

    /// <summary>A fault in one model's fit must not take the others with it.</summary>
    private static FitResult FitOrExplain(Analyser analyser, AnalysisRequest request)
    {
        try
        {
            return analyser.Fit(request);
        }
        catch (Exception error) when (error is not (OperationCanceledException or InputException or OutOfMemoryException))
        {
            var space = new ParameterSpace(request.Model, request.Options, request.Data);
            return Fitter.WithoutEstimate(space, request.Data, request.Options, $"The fit failed ({error.Message}). Fit this model alone to see more.");
        }
    }
}
