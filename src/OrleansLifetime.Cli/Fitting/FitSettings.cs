using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>The options that fit and compare share.</summary>
internal static class FitSettings
{
    private static readonly string[] EstimatorNames = Array.ConvertAll(Enum.GetValues<Estimator>(), EnumText.NameOf);

    private static readonly Option<string[]> EstimatorOption = new("--estimator")
    {
        Description = "Any of mle (maximum likelihood), mps (product of spacings), moments, ls, wls (least squares), cvm, ad, rad (least distances), "
            + "quantile, rrx and rry (rank regression). [default: mle]",
        HelpName = "NAME,...",
    };

    public static Option<string> Censoring { get; } = Choice("--censoring", "How the data were censored, so that simulated samples are censored alike.", CensoringScheme.Random);

    public static Option<int?> GofBootstrap { get; } = new("--gof-bootstrap")
    {
        Description = "Give p-values for the distances, by fitting this many samples simulated from the fitted law.",
        HelpName = "B",
    };

    public static void AddTo(Command command, Option<string> table)
    {
        foreach (var option in (Option[])[.. RegressionSettings.Options, EstimatorOption, GofBootstrap, Censoring, CommonOptions.Define, CommonOptions.Seed, CommonOptions.Workers])
        {
            command.Options.Add(option);
        }

        DataOptions.AddTo(command);
        Output.OutputOptions.AddTo(command, figures: true);
        command.Options.Add(table);
        Studies.Destination.AddTo(command);
    }

    public static Option<string> Table(string[] names) => new Option<string>("--table") { Description = "Print this table alone, in full." }.AcceptOnlyFromAmong(names);

    public static Estimator[] Estimators(ParseResult parsed)
    {
        static Estimator Named(string name) => Array.IndexOf(EstimatorNames, name.ToLowerInvariant()) is >= 0 and var index
            ? (Estimator)index
            : throw new InputException($"--estimator has no estimator '{name}'. {Spelling.Suggest(name, EstimatorNames)}");
        return [.. OptionValues.List(parsed, EstimatorOption).Select(Named).Distinct().DefaultIfEmpty(Estimator.Mle)];
    }

    /// <summary>Before any work, so that nothing that has been fitted is lost to a later refusal.</summary>
    public static void Refuse(IEnumerable<string?> reasons)
    {
        if (reasons.OfType<string>().FirstOrDefault() is { } reason)
        {
            throw new InputException(reason);
        }
    }

    public static ModelCatalogue Catalogue(ParseResult parsed) => ModelCatalogue.BuiltIn.WithAll(CommonOptions.Definitions(parsed));

    /// <summary>Checks the shared options before any work, and gives what is then asked of each model and group.</summary>
    public static Func<Model, DataGroup, FitOptions, IntervalOptions, AnalysisRequest> Requests(ParseResult parsed)
    {
        var samples = parsed.GetValue(GofBootstrap) is { } count ? Resamples(GofBootstrap.Name, count) : 0;

        // All have the same key, so that a model's resamples do not depend on what else is fitted.
        var key = RandomKey.FromSeed(parsed.GetValue(CommonOptions.Seed));
        return (model, group, options, intervals) => new AnalysisRequest(model, group.Data, options, intervals, key)
        {
            Group = group.Name,
            Censoring = Chosen<CensoringScheme>(parsed, Censoring),
            WithDistances = true,
            DistanceSamples = samples,
            WithCurves = Output.OutputOptions.WantsFigures(parsed),
        };
    }

    /// <summary>An option whose values are an enum's names in kebab case.</summary>
    public static Option<string> Choice<T>(string name, string description, T preset)
        where T : struct, Enum =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => EnumText.NameOf(preset) }
            .AcceptOnlyFromAmong(Array.ConvertAll(Enum.GetValues<T>(), EnumText.NameOf));

    public static T Chosen<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum => Enum.GetValues<T>().First(value => EnumText.NameOf(value) == parsed.GetValue(option));

    public static int Resamples(string option, int count) => count is >= 1 and <= BootstrapOptions.MaxResamples
        ? count
        : throw new InputException($"{option} is {count}, but must be from 1 to {BootstrapOptions.MaxResamples}.");
}
