using System.Text.Json.Serialization;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime;

/// <summary>Several models fitted to one sample, best first. Those that cannot be ranked come last.</summary>
/// <param name="Rank">What they are ranked by.</param>
/// <param name="LikelihoodRatioTests">Of each nested pair.</param>
/// <param name="Warnings">On the comparison as a whole; each fit has its own.</param>
public sealed record RankedModels(
    [property: JsonIgnore(Condition = ResultJson.IfAny)] string? Group,
    string Rank,
    IReadOnlyList<FittedModel> Fits,
    IReadOnlyList<LikelihoodRatioTest> LikelihoodRatioTests,
    IReadOnlyList<string> Warnings);

/// <summary>The answer to a <see cref="CompareRequest"/>.</summary>
public sealed class ComparisonAnswer : Answer
{
    private readonly ComparisonPlan plan;
    private readonly Comparison[] comparisons;

    internal ComparisonAnswer(CompareRequest request, Remarks remarks, Workshop workshop)
        : base(() => EqualCommand.Of(request), remarks, request.Plots)
    {
        plan = ComparisonPlan.Of(request, remarks);
        comparisons = plan.Run(workshop);
    }

    /// <summary>One for each group; a file without groups has one.</summary>
    public IReadOnlyList<RankedModels> Rankings => field ??= [.. comparisons.Select(each => new RankedModels(
        each.Fits[0].Request.Group,
        each.Rank.Name,
        [.. each.Fits.Zip(each.AkaikeWeights, (ranked, weight) => new FittedModel(ranked, []) { AkaikeWeight = weight })],
        each.Tests,
        [.. plan.Data.Warnings, .. each.Warnings]))];

    internal override object Json => Rankings is [{ Group: null } only] ? only : new { Groups = Rankings };

    internal override bool IsAnswered => Array.TrueForAll(comparisons, comparison => comparison.Fits[0].Fit.HasEstimate);

    private protected override string[] TableNames => ComparisonTables.Names;

    internal override Report ReportOf(string? table) =>
        ComparisonTables.Of(plan.Data, comparisons, table, leadersOnly: table is null && !plan.ModelsAreNamed);
}
