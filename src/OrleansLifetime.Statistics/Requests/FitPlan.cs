using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>One model for each group of a file, by each estimator.</summary>
/// <param name="analyses">By estimator, then by group.</param>
internal sealed class FitPlan(DataSet data, AnalysisRequest[] analyses, string? resampleFile) : RequestPlan(data)
{
    public override IEnumerable<AnalysisRequest> Analyses => analyses;

    public static FitPlan Of(FitRequest request, Remarks remarks)
    {
        var shared = new SharedOptions(request, remarks);
        var (model, estimators) = (shared.Catalogue.Resolve(request.Model), shared.Estimators);
        SharedOptions.Refuse([Regression.WhyNotFor(model, shared.Formulas)]);

        // The names of a regression's coefficients come from its data. Any other fit checks its options first.
        var read = new Lazy<(DataSet Data, Design? Design)>(() => shared.Read(positiveTimes: model.Support == Support.Positive));
        model = shared.Formulas is [] ? model : model.With(read.Value.Design);
        var options = new FitOptions { Bounds = request.Bounds, Fixed = request.Fix, Estimator = estimators[0] }.For(model);
        SharedOptions.Refuse(estimators.Select(estimator => estimator.WhyNotFor(model)));
        remarks.Expect(model, options);
        var intervals = WantedIntervals.Of(request, model, options, estimators, remarks);
        var data = read.Value.Data;
        shared.RefuseUnsuited(data);
        shared.WarnOfOpenedZero(data, [model]);
        if (request.SaveResamples is not null && estimators.Length > 1)
        {
            throw new InputException("--save-resamples takes the refits of one estimator. Run each alone: it gets the same resamples.");
        }

        var analyses = estimators.SelectMany((estimator, e) => data.Groups.Select(group =>
            shared.Ask(model, group, options with { Estimator = estimator }, intervals[e]) with { WithTermTests = true }));
        return new FitPlan(data, [.. analyses], request.SaveResamples);
    }

    /// <summary>One for each estimator.</summary>
    public List<GroupFits> Run(Workshop workshop)
    {
        using var saved = resampleFile is null ? null : new ResampleFile(resampleFile, workshop.Workers);
        var analyser = new Analyser(new Simulations(workshop, saved).Run, workshop.Cancellation);
        var results = new AnalysisResult[analyses.Length];

        // A simulation takes all the workers itself, and reports its own progress.
        if (analyses is [_] || Array.Exists(analyses, each => each.Intervals.Simulates || each.DistanceSamples > 0))
        {
            results = Array.ConvertAll(analyses, analyser.Run);
        }
        else
        {
            var fitted = workshop.Counter(analyses.Length, "fits");
            LocalBatches.InParallel(analyses.Length, workshop.Workers, i =>
            {
                results[i] = analyser.Run(analyses[i]);
                fitted();
            }, workshop.Cancellation);
        }

        return [.. results.Chunk(Data.Groups.Count).Select(groups => new GroupFits(groups, analyser.TestOneLaw(groups)))];
    }
}
