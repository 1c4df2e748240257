using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics.Requests;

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
        .AcceptOnlyFromAmong(ComparisonPlan.RankNames);

    private static readonly Option<string> Table = FitSettings.Table(ComparisonTables.Names);

    public static Command Create()
    {
        var command = new Command("compare", "Fits many models to the same data and ranks them, with tests of nested pairs.") { Models, ModelList, Rank };
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(FitSettings.Run(parsed, Read(parsed), Table, cancellation)));
        return command.WithExamples(
            "lifetime compare examples/data/aarset.csv",
            "lifetime compare examples/data/carbon-fibres.csv --model-list examples/applications/compound.txt --table ranking",
            "lifetime compare examples/data/reactor-pumps.csv --model nhg,enh,nh --gof-bootstrap 999 --format latex");
    }

    public static CompareRequest Read(ParseResult parsed) =>
        new(DataOptions.Source(parsed)) { Model = parsed.All(Models), ModelList = parsed.GetValue(ModelList), Rank = parsed.Given(Rank) };
}
