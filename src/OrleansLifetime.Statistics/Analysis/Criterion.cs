namespace OrleansLifetime.Statistics.Analysis;

/// <summary>A number by which fits are ranked, smallest first.</summary>
/// <param name="Name">As in the JSON.</param>
/// <param name="Label">As in a table.</param>
internal sealed record Criterion(string Name, string Label, Func<AnalysisResult, double> Of)
{
    public static IReadOnlyList<Criterion> Information { get; } =
    [
        new("aic", "AIC", fit => fit.Criteria.Aic), new("aicc", "AICc", fit => fit.Criteria.Aicc), new("bic", "BIC", fit => fit.Criteria.Bic),
        new("caic", "CAIC", fit => fit.Criteria.Caic), new("hqic", "HQIC", fit => fit.Criteria.Hqic),
    ];

    /// <summary>In the order of <see cref="Inference.GoodnessOfFit.EdfStatistics.ToArray"/>.</summary>
    public static IReadOnlyList<Criterion> Distances { get; } =
    [
        new("ks", "KS", fit => fit.Distances.Ks), new("cvm", "CvM", fit => fit.Distances.Cvm), new("ad", "AD", fit => fit.Distances.Ad),
        new("wStar", "W*", fit => fit.Distances.WStar), new("aStar", "A*", fit => fit.Distances.AStar),
    ];

    public static IReadOnlyList<Criterion> All { get; } = [.. Information, .. Distances];

    public bool Ranks(AnalysisResult fit) => fit.Fit.IsUsable && !double.IsNaN(Of(fit));
}
