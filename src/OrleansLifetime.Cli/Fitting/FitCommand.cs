using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Cli.Fitting;

internal static class FitCommand
{
    private static readonly Option<string> ModelOption = new("--model")
    {
        Description = "The model, such as weibull, nhg or geometric(gamma). 'lifetime model list' names them all.",
        HelpName = "MODEL",
        Required = true,
    };

    private static readonly Option<string[]> Bounds = new("--bounds") { Description = "Keep a parameter within these bounds. Repeatable; never required.", HelpName = "NAME=LO:HI" };
    private static readonly Option<string[]> Fix = new("--fix") { Description = "Hold a parameter at this value. Repeatable.", HelpName = "NAME=V" };
    private static readonly Option<string> Table = FitSettings.Table(FitTables.Names);

    public static Command Create()
    {
        var command = new Command("fit", "Fits one model to data, with confidence intervals. It needs no starting values.") { ModelOption, Bounds, Fix };
        IntervalSettings.AddTo(command);
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExamples(
            "lifetime fit examples/data/carbon-fibres.csv --model weibull --target b10",
            "lifetime fit examples/data/reactor-pumps.csv --model nhg --bounds alpha=0.01:50,lambda=0.001:50,p=-50:0.999 --interval percentile,double-percentile",
            "lifetime fit examples/data/capacitors.csv --model weibull --regress \"time ~ arrhenius(temp) + log(volts)\" --target b10 --at temp=60,volts=16",
            "lifetime fit fans.csv --model lognormal --status event --failed 1 --target \"survival(8000)\" --side lower");
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var model = FitSettings.Catalogue(parsed).Resolve(parsed.GetRequiredValue(ModelOption));
        var (estimators, regression) = (FitSettings.Estimators(parsed), new RegressionSettings(parsed));
        FitSettings.Refuse([Regression.WhyNotFor(model, regression.Formulas)]);

        // The names of a regression's coefficients come from its data. Any other fit checks its options first.
        var read = new Lazy<(DataSet Data, Design? Design)>(() => regression.Read(positiveTimes: model.Support == Support.Positive));
        model = regression.Formulas is [] ? model : model.With(read.Value.Design);
        var options = new FitOptions
        {
            Bounds = OptionValues.NamedRanges(parsed, Bounds),
            Fixed = OptionValues.NamedNumbers(parsed, Fix),
            Estimator = estimators[0],
        }.For(model);
        FitSettings.Refuse(estimators.Select(estimator => estimator.WhyNotFor(model)));
        WarmUp.Start(() => Fitter.Compile(model, options));
        WarmUp.Start(() => WarmUp.Search(model.Parameters.Count - options.Fixed.Count));
        var (intervals, requestFor) = (IntervalSettings.Read(parsed, model, options, estimators), FitSettings.Requests(parsed));
        var data = read.Value.Data;

        FitSettings.Refuse(estimators.SelectMany(estimator => data.Groups.Select(group => estimator.WhyNotFor(group.Data))));
        using var saved = IntervalSettings.OpenResamples(parsed, estimators.Length);
        using var simulations = new Simulations(parsed, saved, cancellation);
        var analyser = new Analyser(simulations.Run, cancellation);
        var results = estimators.Zip(intervals, (estimator, wanted) =>
                data.Groups.Select(group => analyser.Run(requestFor(model, group, options with { Estimator = estimator }, wanted) with { WithTermTests = true })).ToList()).ToList();
        simulations.Dispose();
        var fits = results.ConvertAll(groups => new GroupFits(groups, analyser.TestOneLaw(groups)));
        OutputOptions.Write(parsed, FitTables.Of(data, fits, parsed.GetValue(Table)), FitJson.Of(data, fits));
        return results.SelectMany(groups => groups).All(result => result.IsAnswered) ? ExitCode.Done : ExitCode.NoEstimate;
    }
}
