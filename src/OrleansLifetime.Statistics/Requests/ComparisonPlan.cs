using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>Many models for each group of a file.</summary>
/// <param name="models">One for each model and estimator.</param>
internal sealed class ComparisonPlan(
    DataSet data, SharedOptions shared, List<(Model Model, FitOptions Options, IntervalOptions Intervals, string Label)> models, Criterion rank, bool modelsAreNamed)
    : RequestPlan(data, models.Count)
{
    public bool ModelsAreNamed => modelsAreNamed;

    public static string[] RankNames => [.. Criterion.All.Select(criterion => criterion.Name)];

    public static ComparisonPlan Of(CompareRequest request, Remarks remarks)
    {
        var shared = new SharedOptions(request, remarks);
        var (catalogue, estimators) = (shared.Catalogue, shared.Estimators);
        var named = OptionText.Items(request.Model, "--model").Select(text => Entrant.Read(text, catalogue))
            .Concat(Listed(request.ModelList, catalogue))
            .DistinctBy(entrant => entrant.Name).ToList();
        var rank = Criterion.All[request.Rank is null ? 0 : Array.IndexOf(RankNames, OptionText.Choice(request.Rank, "--rank", RankNames))];
        string? WhyNoRegression(Entrant entrant) => Regression.WhyNotFor(entrant.Model, shared.Formulas);
        SharedOptions.Refuse(named.Select(WhyNoRegression));

        var (data, design) = shared.Read(positiveTimes: named.Exists(entrant => entrant.Model.Support == Support.Positive));
        var entrants = named.Count > 0 ? named : Suiting(data, catalogue, remarks).FindAll(entrant => WhyNoRegression(entrant) is null);
        SharedOptions.Refuse([entrants is [] ? "None of the usual models suits both these data and the regression. Name the models with --model." : null]);
        var models = (
            from entrant in entrants
            from estimator in estimators
            where named.Count > 0 || estimator.WhyNotFor(entrant.Model) is null
            let model = entrant.Model.With(design)
            let options = entrant.Options with { Estimator = estimator }
            select (Model: model, Options: options, Intervals: new IntervalOptions(Target.List(model, options, []), []),
                Label: estimators.Length > 1 ? $"{entrant.Name} by {EnumText.NameOf(estimator)}" : entrant.Name)).ToList();
        SharedOptions.Refuse(models.Select(each => each.Options.Estimator.WhyNotFor(each.Model)));
        shared.RefuseUnsuited(data);
        shared.WarnOfOpenedZero(data, named.Select(entrant => entrant.Model));
        return new ComparisonPlan(data, shared, models, rank, named.Count > 0);
    }

    public override List<AnalysisRequest> AnalysesOf(DataGroup group) =>
        models.ConvertAll(each => shared.Ask(each.Model, group, each.Options, each.Intervals) with { Label = each.Label });

    /// <summary>One for each group.</summary>
    public Comparison[] Run(Workshop workshop)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workshop.Workers, CancellationToken = workshop.Cancellation };
        var (simulations, fitted) = (new Simulations(workshop, saved: null), workshop.Counter(Fits, "models"));
        var comparisons = Data.Groups.Select(group => Comparison.Of(AnalysesOf(group), rank, simulations.Run, parallel, fitted)).ToArray();
        return Array.Exists(comparisons, comparison => comparison.Fits[0].Fit.IsUsable && !rank.Ranks(comparison.Fits[0]))
            ? throw new InputException($"--rank {rank.Name} is not defined for these data, which are censored or too few. Rank by aic or ks instead.")
            : comparisons;
    }

    private static List<Entrant> Listed(string? path, ModelCatalogue catalogue)
    {
        var models = new List<Entrant>();
        foreach (var (index, line) in (path is null ? [] : TextFile.Read(path).ReplaceLineEndings("\n").Split('\n')).Index())
        {
            try
            {
                models.AddRange(OptionText.Split(line.Split('#')[0]).Where(text => text.Length > 0).Select(text => Entrant.Read(text, catalogue)));
            }
            catch (InputException error)
            {
                throw new InputException($"{path}, line {index + 1}: {error.Message}", error);
            }
        }

        return path is null || models.Count > 0 ? models : throw new InputException($"{path} names no model. Write one on each line, as in weibull.");
    }

    private static List<Entrant> Suiting(DataSet data, ModelCatalogue catalogue, Remarks remarks)
    {
        if (data.NonPositiveTime is not null)
        {
            remarks.Warn($"{data.NonPositiveTime} Only models on the whole real line are compared.");
        }

        return [.. catalogue.StandardModels.Where(model => data.NonPositiveTime is null || model.Support == Support.Real).Select(model => new Entrant(model, new()))];
    }

    /// <summary>A model to compare, with the values that it holds fixed.</summary>
    private sealed record Entrant(Model Model, FitOptions Options)
    {
        public string Name => Options.NameOf(Model);

        public static Entrant Read(string text, ModelCatalogue catalogue)
        {
            var parts = text.Split('[', 2);
            var model = catalogue.Resolve(parts[0]);
            var held = parts is [_] ? [] : parts[1].EndsWith(']')
                ? OptionText.NamedNumbers([parts[1][..^1]], $"{model.Name}[…]")
                : throw new InputException($"'{text}' does not end with its fixed values. Write them last, as in geometric(weibull)[shape=2,p=0.5].");
            return new(model, new FitOptions { Fixed = held }.For(model));
        }
    }
}
