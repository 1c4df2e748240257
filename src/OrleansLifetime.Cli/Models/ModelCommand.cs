using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Models;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models.Properties;

namespace OrleansLifetime.Cli.Models;

internal static class ModelCommand
{
    public static Command Create() =>
        new("model", "Lists the models, and gives the functions, samples and properties of any of them.") { List(), Show(), Eval(), SampleCommand.Create(), Summary(), MomentsCommand.Create(), Property() };

    private static Command List()
    {
        var command = new Command("list", "Lists the baselines, generators and aliases.") { CommonOptions.Define };
        OutputOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var catalogue = ModelOptions.Catalogue(parsed);
            OutputOptions.Write(parsed, CatalogueTables.Of(catalogue), CatalogueTables.Json(catalogue));
        });
        return command.WithExamples("lifetime model list", "lifetime model list --define examples/models/lindley.yaml");
    }

    private static Command Show()
    {
        var command = new Command("show", "Shows a model's formulas, parameters and submodels.") { ModelOptions.Name, CommonOptions.Define };
        OutputOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var model = ModelOptions.Catalogue(parsed).Resolve(parsed.GetRequiredValue(ModelOptions.Name));
            OutputOptions.Write(parsed, CatalogueTables.Of(model), CatalogueTables.Json(model));
        });
        return command.WithExamples("lifetime model show nhg", "lifetime model show 'elg(geometric(nh))'");
    }

    private static Command Eval()
    {
        var at = new Option<string[]>("--at") { Description = "Where to give the density, cdf, survival and hazard.", HelpName = "X,..." };
        var levels = new Option<string[]>("--quantile") { Description = "The probabilities whose quantiles are wanted.", HelpName = "P,..." };
        var command = ModelOptions.DistributionCommand("eval", "Evaluates a distribution's functions and quantiles.", figures: true, at, levels);
        command.SetAction(parsed =>
        {
            var law = ModelOptions.Distribution(parsed);
            var points = Array.ConvertAll(parsed.Numbers(at), x => PointValues.Of(law, x));
            var quantiles = Array.ConvertAll(parsed.Numbers(levels), p => p is >= 0 and <= 1
                ? new QuantileValue(p, law.Quantile(p))
                : throw new InputException($"--quantile {NumberText.Exact(p)} is not a probability. Give one from 0 to 1, as in 0.95."));
            if (points.Length + quantiles.Length == 0)
            {
                throw new InputException("Say what to evaluate: --at X,... or --quantile P,...");
            }

            var report = ModelOptions.WithFigures(DistributionTables.Of(law, points, quantiles), parsed, law);
            OutputOptions.Write(parsed, report, new { Model = law.Model.Name, Points = points, Quantiles = quantiles });
        });
        return command.WithExamples("lifetime model eval nhg --param p=0.5,alpha=1.5,lambda=1.3 --at 0.1,1,10 --quantile 0.1,0.5");
    }

    private static Command Summary()
    {
        var command = ModelOptions.DistributionCommand("summary", "Gives moments, median, modes, the hazard's shape and the limits at both ends.", figures: true);
        command.SetAction(parsed =>
        {
            var law = ModelOptions.Distribution(parsed);
            var summary = DistributionSummary.Of(law);
            OutputOptions.Write(parsed, ModelOptions.WithFigures(DistributionTables.Of(law, summary), parsed, law), summary);
        });
        return command.WithExamples("lifetime model summary nhg --param p=0.5,alpha=1.5,lambda=1.3 --also p=-5 --also alpha=0.5,p=-5 --plots figures");
    }

    private static Command Property()
    {
        var meanings = NamedProperty.All.Select(property => $"{property.Name}{(property.Arguments.Length > 0 ? $" ({string.Join(", ", property.Arguments)})" : "")}: {property.Meaning}");
        var name = new Argument<string>("PROPERTY") { Description = string.Join('\n', meanings) };
        var arguments = new Option<string[]>("--arg") { Description = "An argument of the property. Repeatable.", HelpName = "NAME=V" };
        var versus = new Option<string>("--versus") { Description = "The model of the stress, for stress-strength.", HelpName = "MODEL" };
        var versusParameters = new Option<string[]>("--versus-param") { Description = "A parameter of that model. Repeatable.", HelpName = "NAME=V" };
        var command = ModelOptions.DistributionCommand("property", "Computes one property of a distribution.", figures: false, arguments, versus, versusParameters);
        command.Arguments.Add(name);
        command.SetAction(parsed =>
        {
            var (property, catalogue) = (NamedProperty.Find(parsed.GetRequiredValue(name)), ModelOptions.Catalogue(parsed));
            var law = ModelOptions.Distribution(parsed, catalogue);
            var stress = parsed.GetValue(versus) is { } other ? ModelOptions.Distribution(catalogue.Resolve(other), parsed, versusParameters) : null;
            var value = property.Of(law, parsed.NamedNumbers(arguments), stress);
            var json = new { Property = property.Name, Value = value, Infinite = value is double number && double.IsInfinity(number) };
            OutputOptions.Write(parsed, DistributionTables.Of(law, property.Name, value), json);
        });
        return command.WithExamples(
            "lifetime model property weibull mean-residual-life --param shape=1.5,scale=1000 --arg x=720",
            "lifetime model property weibull stress-strength --param shape=8,scale=50 --versus normal --versus-param mean=30,sd=4");
    }
}
