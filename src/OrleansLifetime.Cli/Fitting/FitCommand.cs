using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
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
        IntervalRequest.AddTo(command);
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(Run(parsed, cancellation)));
        return command.WithExamples(
            "lifetime fit examples/data/carbon-fibres.csv --model weibull --target b10",
            "lifetime fit examples/data/reactor-pumps.csv --model nhg --bounds alpha=0.01:50,lambda=0.001:50,p=-50:0.999 --interval percentile,double-percentile",
            "lifetime fit fans.csv --model lognormal --status event --failed 1 --target \"survival(8000)\" --side lower");
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        var model = FitSettings.Catalogue(parsed).Resolve(parsed.GetRequiredValue(ModelOption));
        var options = new FitOptions
        {
            Bounds = OptionValues.NamedRanges(parsed, Bounds),
            Fixed = OptionValues.NamedNumbers(parsed, Fix),
            Estimator = FitSettings.Chosen<Estimator>(parsed, FitSettings.Estimator),
        }.For(model);
        var request = IntervalRequest.Read(parsed, model, options);
        var simulations = new Simulations(parsed, cancellation);
        var data = DataOptions.Read(parsed, positiveTimes: model.Support == Support.Positive);

        FitResult Fit(LifetimeData sample) => Fitter.Fit(model, sample, options, FitSettings.Key(parsed), cancellation);
        using var resamples = Simulations.OpenResamples(request);
        var fits = data.Groups.Select(group => FitAssessment.Of(Fit(group.Data)) with { Group = group.Name })
            .Select(fit => fit.Fit.HasEstimate ? simulations.AddPValues(AddIntervals(fit, request, simulations, resamples, cancellation)) : fit).ToList();
        var commonLaw = fits.Count > 1 && options.Estimator == Estimator.Mle
            ? LikelihoodRatioTest.OfGroups(Fit(new LifetimeData([.. data.Groups.SelectMany(group => group.Data.Rows.ToArray())])), fits.ConvertAll(fit => fit.Fit))
            : null;

        OutputOptions.Write(parsed, FitTables.Of(data, fits, commonLaw, parsed.GetValue(Table)), FitJson.Of(fits, commonLaw));
        return fits.TrueForAll(fit => fit.Fit.HasEstimate) ? ExitCode.Done : ExitCode.NoEstimate;
    }

    private static FitAssessment AddIntervals(FitAssessment assessed, IntervalRequest request, Simulations simulations, Stream? resamples, CancellationToken cancellation)
    {
        var fit = assessed.Fit;
        var bootstrap = request.BootstrapMethods.Length > 0 ? simulations.Bootstrap(assessed, request, resamples) : null;
        var intervals = request.Methods.SelectMany(method => method switch
        {
            IntervalMethod.Profile => ProfileIntervals.Compute(fit, request.Targets, request.Level, request.Side, cancellation),
            IntervalMethod.Wald or IntervalMethod.LogWald => request.Targets.Select(target => WaldIntervals.Compute(fit, target, method, request.Level, request.Side)),
            _ => bootstrap!.Intervals.Where(interval => interval.Method == method),
        });
        return assessed with
        {
            Targets = request.Targets,
            Intervals = [.. intervals.OrderBy(interval => Array.FindIndex(request.Targets, target => target.Name == interval.Target))],
            Bootstrap = bootstrap,
            Warnings = [.. assessed.Warnings, .. bootstrap?.Warnings ?? []],
        };
    }
}
