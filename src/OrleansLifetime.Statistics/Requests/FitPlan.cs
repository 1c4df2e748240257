using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>One model for each group of a file, by each estimator.</summary>
/// <param name="wanted">One for each estimator.</param>
internal sealed class FitPlan(
    DataSet data, SharedOptions shared, Model model, (FitOptions Options, IntervalOptions Intervals)[] wanted, string? resampleFile)
    : RequestPlan(data, wanted.Length)
{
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

        return new FitPlan(data, shared, model, [.. estimators.Select(estimator => options with { Estimator = estimator }).Zip(intervals)], request.SaveResamples);
    }

    public override List<AnalysisRequest> AnalysesOf(DataGroup group) =>
        [.. wanted.Select(each => shared.Ask(model, group, each.Options, each.Intervals) with { WithTermTests = true })];

    /// <summary>One for each estimator.</summary>
    public List<GroupFits> Run(Workshop workshop)
    {
        using var saved = resampleFile is null ? null : new ResampleFile(resampleFile, workshop.Workers);
        var analyser = new Analyser(new Simulations(workshop, saved).Run, workshop.Cancellation);
        var analyses = Data.Groups.SelectMany(AnalysesOf).ToArray();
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

        var byGroup = results.Chunk(wanted.Length).ToList();
        return [.. wanted.Select((_, estimator) => byGroup.ConvertAll(group => group[estimator])).Select(groups => new GroupFits(groups, analyser.TestOneLaw(groups)))];
    }
}
