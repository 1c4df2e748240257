using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>The options that say which intervals fit gives.</summary>
internal static class IntervalSettings
{
    private static readonly Option<string[]> MethodOption = new("--interval")
    {
        Description = $"Any of {string.Join(", ", WantedIntervals.MethodNames)}; or none. [default: profile; percentile for an estimator on ranks]",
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

    private static readonly Option<double> LevelOption = new("--level") { Description = "The confidence level.", HelpName = "P", DefaultValueFactory = _ => WantedIntervals.UsualLevel };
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

    public static FitRequest Fill(FitRequest request, ParseResult parsed) => request with
    {
        Interval = parsed.All(MethodOption),
        Target = parsed.All(TargetOption),
        At = parsed.All(At),
        Level = parsed.Given(LevelOption),
        Side = parsed.Given(SideOption),
        Outer = parsed.Given(Outer),
        Inner = parsed.Given(Inner),
        Resample = parsed.Given(Resample),
        Refit = parsed.Given(Refit),
        Audit = parsed.GetValue(Audit),
        SaveResamples = parsed.GetValue(Save),
    };
}
