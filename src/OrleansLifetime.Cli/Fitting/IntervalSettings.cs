using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>The intervals that fit is asked for, checked before any work.</summary>
internal static class IntervalSettings
{
    private static readonly string[] MethodNames = [.. IntervalMethod.ForData.Select(method => method.Name)];

    private static readonly Option<string[]> MethodOption = new("--interval")
    {
        Description = $"Any of {string.Join(", ", MethodNames)}; or none. [default: profile; percentile for an estimator on ranks]",
        HelpName = "METHOD,...",
    };

    private static readonly Option<string[]> TargetOption = new("--target")
    {
        Description = "Also estimate mean, median, quantile(0.1), b10, survival(720), hazard(720) or rmst(720). Repeatable.",
        HelpName = "TARGET",
    };

    private static readonly Option<string[]> At = new("--at")
    {
        Description = "The covariates at which a regression's targets are wanted, as in temp=40,batch=B. Repeatable.",
        HelpName = "NAME=V,...",
    };

    private static readonly Option<double> LevelOption = new("--level") { Description = "The confidence level.", HelpName = "P", DefaultValueFactory = _ => 0.95 };
    private static readonly Option<string> SideOption = FitSettings.Choice("--side", "Both limits, or a lower or an upper confidence bound.", Side.Two);
    private static readonly Option<int> Outer = new("--outer") { Description = "Bootstrap resamples, or the samples that calibrate each test of calibrated-profile.", HelpName = "J", DefaultValueFactory = _ => new BootstrapOptions().Outer };
    private static readonly Option<int> Inner = new("--inner") { Description = "Resamples of each resample, for a double bootstrap.", HelpName = "K", DefaultValueFactory = _ => new BootstrapOptions().Inner };
    private static readonly Option<string> Resample = FitSettings.Choice("--resample", "Resample the rows, or simulate from the fitted law.", Resampling.Cases);
    private static readonly Option<string> Refit = FitSettings.Choice("--refit", "Start each refit from maxima already known, or run a fresh swarm for it.", RefitMode.Seeded);
    private static readonly Option<double?> Audit = new("--audit") { Description = "The share of refits to repeat by a much wider search, as a check.", HelpName = "SHARE" };
    private static readonly Option<string> Save = new("--save-resamples") { Description = "Write every bootstrap refit to this file, one JSON object a line.", HelpName = "FILE.jsonl" };

    public static void AddTo(Command command)
    {
        foreach (var option in (Option[])[MethodOption, TargetOption, At, LevelOption, SideOption, Outer, Inner, Resample, Refit, Audit, Save])
        {
            command.Options.Add(option);
        }
    }

    public static ResampleFile? OpenResamples(ParseResult parsed, int estimators) => parsed.GetValue(Save) is not { } path ? null
        : estimators == 1 ? new ResampleFile(path, CommonOptions.WorkerCount(parsed))
        : throw new InputException($"{Save.Name} takes the refits of one estimator. Run each alone: it gets the same resamples.");

    /// <summary>For each estimator, the methods named that suit it, or else its usual one.</summary>
    public static IntervalOptions[] Read(ParseResult parsed, Model model, FitOptions options, Estimator[] estimators)
    {
        var level = parsed.GetValue(LevelOption);
        if (!(level is > 0 and < 1))
        {
            throw new InputException($"--level is {NumberText.Exact(level)}, but must lie between 0 and 1, as in 0.95.");
        }

        var bootstrap = new BootstrapOptions
        {
            Outer = FitSettings.Resamples(Outer.Name, parsed.GetValue(Outer)),
            Inner = FitSettings.Resamples(Inner.Name, parsed.GetValue(Inner)),
            Resample = FitSettings.Chosen<Resampling>(parsed, Resample),
            Refit = FitSettings.Chosen<RefitMode>(parsed, Refit),
            Audit = parsed.GetValue(Audit) is var share && share is null or (>= 0 and <= 1) ? share : throw new InputException("--audit must be a share from 0 to 1, as in 0.01."),
        };
        var targets = Target.List(model, options, Target.AtEach(parsed.GetValue(At) ?? [], OptionValues.List(parsed, TargetOption), model));
        var named = ReadMethods(parsed, estimators);
        var wanted = new IntervalOptions(targets, named ?? [.. estimators.Select(IntervalMethod.UsualFor).Distinct()], level, FitSettings.Chosen<Side>(parsed, SideOption)) { Bootstrap = bootstrap };
        if (wanted.WhyTooFew is { } reason)
        {
            throw new InputException($"--outer: {reason}");
        }

        foreach (var estimator in estimators.Where(estimator => named is [_, ..] && wanted.Suiting(estimator).Methods.Count == 0))
        {
            Messages.Warning($"No method named suits {EnumText.NameOf(estimator)}, so it has no interval. Add {IntervalMethod.UsualFor(estimator).Name}.");
        }

        // A calibration always simulates from the model, so that value of --resample does no harm.
        Option[] needless = wanted.Outer > 0 ? []
            : !wanted.Simulates ? [Outer, Inner, Resample, Refit, Audit, Save]
            : bootstrap.Resample == Resampling.Parametric ? [Inner, Save]
            : [Inner, Resample, Save];
        return needless.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } unused
            ? throw new InputException($"{unused.Name} sets up a bootstrap, but no bootstrap interval is asked for. Add one, as in --interval percentile.")
            : Array.ConvertAll(estimators, estimator => named is null ? wanted with { Methods = [IntervalMethod.UsualFor(estimator)] } : wanted.Suiting(estimator));
    }

    /// <summary>Null if none is named.</summary>
    private static IntervalMethod[]? ReadMethods(ParseResult parsed, Estimator[] estimators)
    {
        var names = OptionValues.List(parsed, MethodOption).ConvertAll(name => name.ToLowerInvariant());
        IntervalMethod[]? methods = names switch
        {
            [] => null,
            ["none"] => [],
            _ => [.. names.Distinct().Select(name => IntervalMethod.Named(name)
                ?? throw new InputException(name == "none" ? "--interval none cannot be combined with a method." : $"--interval has no method '{name}'. {Spelling.Suggest(name, MethodNames)}"))],
        };
        return methods?.Select(method => method.WhyNotForAny(estimators)).OfType<string>().FirstOrDefault() is { } why
            ? throw new InputException($"--interval {why}")
            : methods;
    }
}
