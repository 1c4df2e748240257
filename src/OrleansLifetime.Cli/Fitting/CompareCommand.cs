using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli.Fitting;

internal static class CompareCommand
{
    private static readonly Option<string[]> Models = new("--model")
    {
        Description = "A model to compare. Repeatable. [default: every baseline and alias that suits the data]",
        HelpName = "MODEL,...",
    };

    private static readonly Option<string> Rank = new Option<string>("--rank") { Description = "What to rank by.", DefaultValueFactory = _ => "aic" }
        .AcceptOnlyFromAmong([.. Criterion.All.Select(criterion => criterion.Name)]);

    private static readonly Option<string> Table = FitSettings.Table(ComparisonTables.Names);

    public static Command Create()
    {
        var command = new Command("compare", "Fits many models to the same data and ranks them, with tests of nested pairs.") { Models, Rank };
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExamples(
            "lifetime compare examples/data/aarset.csv",
            "lifetime compare examples/data/reactor-pumps.csv --model nhg,enh,nh --gof-bootstrap 999 --format latex");
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var catalogue = FitSettings.Catalogue(parsed);
        var named = OptionValues.List(parsed, Models).Select(catalogue.Resolve).DistinctBy(model => model.Name).ToList();
        var options = new FitOptions { Estimator = FitSettings.Chosen<Estimator>(parsed, FitSettings.Estimator) };
        var rank = Criterion.All.First(criterion => criterion.Name == parsed.GetValue(Rank));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = CommonOptions.WorkerCount(parsed), CancellationToken = cancellation };
        var simulations = new Simulations(parsed, cancellation);
        var data = DataOptions.Read(parsed, positiveTimes: named.Exists(model => model.Support == Support.Positive));
        var models = named.Count > 0 ? named : Suiting(data, catalogue);

        var comparisons = new List<Comparison>();
        foreach (var group in data.Groups)
        {
            FitAssessment[] fits;
            using (var progress = new ProgressBar("models"))
            {
                var done = 0;
                fits = Comparison.FitAll(models, group.Data, options, FitSettings.Key(parsed), parallel, () => progress.Report(Interlocked.Increment(ref done), models.Count));
            }

            comparisons.Add(Comparison.Of(fits.Select(fit => simulations.AddPValues(fit with { Group = group.Name })), rank));
        }

        if (comparisons.Exists(comparison => comparison.Fits[0].IsComparable && !comparison.Fits[0].HasRank(rank)))
        {
            throw new InputException($"--rank {rank.Name} is not defined for these data, which are censored or too few. Rank by aic or ks instead.");
        }

        var only = parsed.GetValue(Table);
        OutputOptions.Write(parsed, ComparisonTables.Of(data, comparisons, only, leadersOnly: only is null && named.Count == 0), FitJson.Of(comparisons));
        return comparisons.TrueForAll(comparison => comparison.Fits[0].Fit.HasEstimate) ? ExitCode.Done : ExitCode.NoEstimate;
    }

    private static List<Model> Suiting(DataSet data, ModelCatalogue catalogue)
    {
        if (data.NonPositiveTime is not null)
        {
            Messages.Warning($"{data.NonPositiveTime} Only models on the whole real line are compared.");
        }

        return [.. catalogue.StandardModels.Where(model => data.NonPositiveTime is null || model.Support == Support.Real)];
    }
}
