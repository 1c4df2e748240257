using System.Collections.Concurrent;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <summary>A number by which fits are ranked, smallest first.</summary>
/// <param name="Name">As in the JSON.</param>
/// <param name="Label">As in a table.</param>
/// <param name="Of">Its value for a fit.</param>
internal sealed record Criterion(string Name, string Label, Func<FitAssessment, double> Of)
{
    public static IReadOnlyList<Criterion> Information { get; } =
    [
        new("aic", "AIC", fit => fit.Criteria.Aic), new("aicc", "AICc", fit => fit.Criteria.Aicc), new("bic", "BIC", fit => fit.Criteria.Bic),
        new("caic", "CAIC", fit => fit.Criteria.Caic), new("hqic", "HQIC", fit => fit.Criteria.Hqic),
    ];

    /// <summary>In the order of <see cref="EdfStatistics.ToArray"/>.</summary>
    public static IReadOnlyList<Criterion> Distances { get; } =
    [
        new("ks", "KS", fit => fit.Distances.Ks), new("cvm", "CvM", fit => fit.Distances.Cvm), new("ad", "AD", fit => fit.Distances.Ad),
        new("wStar", "W*", fit => fit.Distances.WStar), new("aStar", "A*", fit => fit.Distances.AStar),
    ];

    public static IReadOnlyList<Criterion> All { get; } = [.. Information, .. Distances];
}

/// <summary>Several models fitted to one sample, best first.</summary>
/// <param name="Fits">Those that cannot be ranked come last.</param>
/// <param name="Rank">What they are ranked by.</param>
/// <param name="AkaikeWeights">One for each fit, from AIC.</param>
/// <param name="Tests">Of each nested pair.</param>
internal sealed record Comparison(IReadOnlyList<FitAssessment> Fits, Criterion Rank, IReadOnlyList<double> AkaikeWeights, IReadOnlyList<LikelihoodRatioTest> Tests)
{
    /// <summary>Fits the models side by side, each just as it would be fitted alone.</summary>
    public static FitAssessment[] FitAll(IReadOnlyList<Model> models, LifetimeData data, FitOptions options, RandomKey key, ParallelOptions parallel, Action? fitted = null)
    {
        var (knots, fits) = (new Lazy<EmpiricalKnots>(() => new EmpiricalKnots(data)), new FitAssessment[models.Count]);

        // The costliest go first, one at a time, so that no thread is left with a queue at the end.
        var order = Enumerable.Range(0, models.Count).OrderByDescending(i => models[i].Parameters.Count);
        Parallel.ForEach(Partitioner.Create(order, EnumerablePartitionerOptions.NoBuffering), parallel, i =>
        {
            try
            {
                fits[i] = FitAssessment.Of(Fitter.Fit(models[i], data, options, key, parallel.CancellationToken), knots);
            }
            catch (Exception error) when (error is not (OperationCanceledException or InputException or OutOfMemoryException))
            {
                var space = new ParameterSpace(models[i], options, data);
                fits[i] = FitAssessment.Of(Fitter.WithoutEstimate(space, data, options, $"The fit failed ({error.Message}). Fit this model alone to see more."));
            }

            fitted?.Invoke();
        });
        return fits;
    }

    public static Comparison Of(IEnumerable<FitAssessment> fits, Criterion rank)
    {
        FitAssessment[] ranked = [.. fits.OrderBy(fit => !fit.HasRank(rank)).ThenBy(fit => !fit.Fit.HasEstimate).ThenBy(fit => fit.HasRank(rank) ? rank.Of(fit) : 0)];
        var weights = InformationCriteria.AkaikeWeights([.. ranked.Select(fit => fit.IsComparable ? fit.Criteria.Aic : double.NaN)]);
        return new Comparison(ranked, rank, weights, LikelihoodRatioTest.Among([.. ranked.Select(fit => fit.Fit)]));
    }
}
