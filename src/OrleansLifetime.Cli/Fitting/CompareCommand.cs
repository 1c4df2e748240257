using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Cli.Fitting;

internal static class CompareCommand
{
    private static readonly Option<string[]> Models = new("--model")
    {
        Description = "A model to compare, with any fixed values as in weibull[shape=2]. Repeatable. [default: the usual baselines and aliases that suit the data]",
        HelpName = "MODEL,...",
    };

    private static readonly Option<string> ModelList = new("--model-list") { Description = "A text file of models to compare, one a line; # starts a comment.", HelpName = "FILE" };

    private static readonly Option<string> Rank = new Option<string>("--rank") { Description = "What to rank by.", DefaultValueFactory = _ => "aic" }
        .AcceptOnlyFromAmong([.. Criterion.All.Select(criterion => criterion.Name)]);

    private static readonly Option<string> Table = FitSettings.Table(ComparisonTables.Names);

    public static Command Create()
    {
        var command = new Command("compare", "Fits many models to the same data and ranks them, with tests of nested pairs.") { Models, ModelList, Rank };
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExamples(
            "lifetime compare examples/data/aarset.csv",
            "lifetime compare examples/data/carbon-fibres.csv --model-list examples/applications/compound.txt --table ranking",
            "lifetime compare examples/data/reactor-pumps.csv --model nhg,enh,nh --gof-bootstrap 999 --format latex");
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var catalogue = FitSettings.Catalogue(parsed);
        var named = OptionValues.List(parsed, Models).Select(text => Entrant.Read(text, catalogue)).Concat(Listed(parsed.GetValue(ModelList), catalogue))
            .DistinctBy(entrant => entrant.Name).ToList();
        var estimators = FitSettings.Estimators(parsed);
        var rank = Criterion.All.First(criterion => criterion.Name == parsed.GetValue(Rank));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = CommonOptions.WorkerCount(parsed), CancellationToken = cancellation };
        var requestFor = FitSettings.Requests(parsed);
        using var simulations = new Simulations(parsed, saved: null, cancellation);
        var regression = new RegressionSettings(parsed);
        FitSettings.Refuse(named.Select(entrant => Regression.WhyNotFor(entrant.Model, regression.Formulas)));
        var (data, design) = regression.Read(positiveTimes: named.Exists(entrant => entrant.Model.Support == Support.Positive));
        var entrants = named.Count > 0 ? named : Suiting(data, catalogue).FindAll(entrant => Regression.WhyNotFor(entrant.Model, regression.Formulas) is null);
        FitSettings.Refuse([entrants is [] ? "None of the usual models suits both these data and the regression. Name the models with --model." : null]);
        var models = (
            from entrant in entrants
            from estimator in estimators
            where named.Count > 0 || estimator.WhyNotFor(entrant.Model) is null
            select (Model: entrant.Model.With(design), Options: entrant.Options with { Estimator = estimator },
                Label: estimators.Length > 1 ? $"{entrant.Name} by {EnumText.NameOf(estimator)}" : entrant.Name)).ToList();
        var faults = models.Select(each => each.Options.Estimator.WhyNotFor(each.Model))
            .Concat(estimators.SelectMany(estimator => data.Groups.Select(group => estimator.WhyNotFor(group.Data))));
        FitSettings.Refuse(faults);

        var comparisons = new List<Comparison>();
        foreach (var group in data.Groups)
        {
            using var progress = new ProgressBar("models");
            var done = 0;
            void Fitted() => progress.Report(Interlocked.Increment(ref done), models.Count);

            // Simulations have bars of their own.
            IEnumerable<byte[]> Simulate(AnalysisRequest request, Simulation simulation)
            {
                progress.Dispose();
                return simulations.Run(request, simulation);
            }

            var requests = models.ConvertAll(each =>
                requestFor(each.Model, group, each.Options, new IntervalOptions(Target.List(each.Model, each.Options, []), [])) with { Label = each.Label });
            comparisons.Add(Comparison.Of(requests, rank, Simulate, parallel, Fitted));
        }

        if (comparisons.Exists(comparison => comparison.Fits[0].Fit.IsUsable && !rank.Ranks(comparison.Fits[0])))
        {
            throw new InputException($"--rank {rank.Name} is not defined for these data, which are censored or too few. Rank by aic or ks instead.");
        }

        var only = parsed.GetValue(Table);
        OutputOptions.Write(parsed,
            ComparisonTables.Of(data, comparisons, only, leadersOnly: only is null && named.Count == 0), FitJson.Of(
                data, comparisons));
        return comparisons.TrueForAll(comparison => comparison.Fits[0].Fit.HasEstimate) ? ExitCode.Done : ExitCode.NoEstimate;
    }

    private static List<Entrant> Listed(string? path, ModelCatalogue catalogue)
    {
        var models = new List<Entrant>();
        foreach (var (index, line) in (path is null ? [] : TextFile.Read(path).ReplaceLineEndings("\n").Split('\n')).Index())
        {
            try
            {
                models.AddRange(OptionValues.Split(line.Split('#')[0]).Where(text => text.Length > 0).Select(text => Entrant.Read(text, catalogue)));
            }
            catch (InputException error)
            {
                throw new InputException($"{path}, line {index + 1}: {error.Message}", error);
            }
        }

        return path is null || models.Count > 0 ? models : throw new InputException($"{path} names no model. Write one on each line, as in weibull.");
    }

    private static List<Entrant> Suiting(DataSet data, ModelCatalogue catalogue)
    {
        if (data.NonPositiveTime is not null)
        {
            Messages.Warning($"{data.NonPositiveTime} Only models on the whole real line are compared.");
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
                ? OptionValues.NamedNumbers(parts[1][..^1], $"{model.Name}[…]")
                : throw new InputException($"'{text}' does not end with its fixed values. Write them last, as in geometric(weibull)[shape=2,p=0.5].");
            return new(model, new FitOptions { Fixed = held }.For(model));
        }
    }
}
