using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime;

/// <summary>The answer to a <see cref="FitRequest"/>.</summary>
public sealed class FitAnswer : Answer
{
    private readonly DataSet data;
    private readonly List<GroupFits> byEstimator;

    internal FitAnswer(FitRequest request, Remarks remarks, Workshop workshop)
        : base(() => EqualCommand.Of(request), remarks, request.Plots)
    {
        var plan = FitPlan.Of(request, remarks);
        (data, byEstimator) = (plan.Data, plan.Run(workshop));
    }

    /// <summary>By estimator, then by group. A sample without an estimate has one too.</summary>
    public IReadOnlyList<FittedModel> Fits => field ??= [.. byEstimator.SelectMany(ModelsOf)];

    /// <summary>The only fit.</summary>
    /// <exception cref="InvalidOperationException">There are several groups or estimators.</exception>
    public FittedModel Fit => Fits is [var only] ? only : throw new InvalidOperationException($"There are {Fits.Count} fits. Use Fits.");

    /// <summary>Whether one law serves all the groups; null without groups, or without maximum likelihood.</summary>
    public LikelihoodRatioTest? GroupTest => byEstimator.Select(each => each.CommonLaw).FirstOrDefault(test => test is not null);

    /// <summary>That of one estimator, or a list of them under "fits".</summary>
    internal override object Json => byEstimator is [var only] ? JsonOf(only) : new { Fits = byEstimator.Select(JsonOf) };

    internal override bool IsAnswered => byEstimator.SelectMany(each => each.Groups).All(result => result.IsAnswered);

    private protected override string[] TableNames => FitTables.Names;

    internal override Report ReportOf(string? table) => FitTables.Of(data, byEstimator, table);

    private IEnumerable<FittedModel> ModelsOf(GroupFits fits) =>
        fits.Groups.Select(result => new FittedModel(result, data.Warnings) { Group = result.Request.Group });

    /// <summary>One object for a file with no groups, and otherwise a list of them under "groups".</summary>
    private object JsonOf(GroupFits fits) => fits.Groups is [{ Request.Group: null }]
        ? ModelsOf(fits).Single()
        : new { Groups = ModelsOf(fits), LikelihoodRatioTests = new[] { fits.CommonLaw }.OfType<LikelihoodRatioTest>() };
}
