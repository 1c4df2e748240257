using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>The intervals that a fit is asked for, checked before any work.</summary>
internal static class WantedIntervals
{
    public const double UsualLevel = 0.95;

    public static string[] MethodNames => [.. IntervalMethod.ForData.Select(method => method.Name)];

    /// <summary>For each estimator, the methods named that suit it, or else its usual one.</summary>
    public static IntervalOptions[] Of(FitRequest request, Model model, FitOptions options, Estimator[] estimators, Remarks remarks)
    {
        var level = request.Level ?? UsualLevel;
        if (!(level is > 0 and < 1))
        {
            throw new InputException($"--level is {NumberText.Exact(level)}, but must lie between 0 and 1, as in 0.95.");
        }

        var bootstrap = BootstrapOf(request);
        List<string> asked = [.. Target.AtEach(request.At, OptionText.Items(request.Target, "--target"), model)];
        var targets = Target.List(model, options, asked);
        if (asked.Contains("mean") && model.Parts.Count > 1 && Target.Parse("mean", model).ParameterIndex is not null)
        {
            remarks.Warn($"The target mean is a parameter of {model.Name}. For the mean of the law itself, ask for mttf.");
        }

        var named = MethodsOf(request, estimators);
        var side = OptionText.Choice<Side>(request.Side, "--side") ?? Side.Two;
        var wanted = new IntervalOptions(targets, named ?? [.. estimators.Select(IntervalMethod.UsualFor).Distinct()], level, side) { Bootstrap = bootstrap };
        if (wanted.WhyTooFew is { } reason)
        {
            throw new InputException($"--outer: {reason}");
        }

        foreach (var estimator in estimators.Where(estimator => named is [_, ..] && wanted.Suiting(estimator).Methods.Count == 0))
        {
            remarks.Warn($"No method named suits {EnumText.NameOf(estimator)}, so it has no interval. Add {IntervalMethod.UsualFor(estimator).Name}.");
        }

        return NeedlessOption(request, wanted) is { } unused
            ? throw new InputException($"{unused} sets up a bootstrap, but no bootstrap interval is asked for. Add one, as in --interval percentile.")
            : Array.ConvertAll(estimators, estimator => named is null ? wanted with { Methods = [IntervalMethod.UsualFor(estimator)] } : wanted.Suiting(estimator));
    }

    private static BootstrapOptions BootstrapOf(FitRequest request)
    {
        var usual = new BootstrapOptions();
        return new BootstrapOptions
        {
            Outer = SharedOptions.Resamples("--outer", request.Outer ?? usual.Outer),
            Inner = SharedOptions.Resamples("--inner", request.Inner ?? usual.Inner),
            Resample = OptionText.Choice<Resampling>(request.Resample, "--resample") ?? usual.Resample,
            Refit = OptionText.Choice<RefitMode>(request.Refit, "--refit") ?? usual.Refit,
            Audit = request.Audit is null or (>= 0 and <= 1) ? request.Audit : throw new InputException("--audit must be a share from 0 to 1, as in 0.01."),
        };
    }

    /// <summary>The first option that was given and would have no effect.</summary>
    private static string? NeedlessOption(FitRequest request, IntervalOptions wanted)
    {
        // A calibration always simulates from the model, so that value of --resample does no harm.
        var (resamples, simulates) = (wanted.Outer > 0, wanted.Simulates);
        var isParametric = wanted.Bootstrap.Resample == Resampling.Parametric;
        return request switch
        {
            _ when resamples => null,
            { Outer: not null } when !simulates => "--outer",
            { Inner: not null } => "--inner",
            { Resample: not null } when !(simulates && isParametric) => "--resample",
            { Refit: not null } when !simulates => "--refit",
            { Audit: not null } when !simulates => "--audit",
            { SaveResamples: not null } => "--save-resamples",
            _ => null,
        };
    }

    /// <summary>Null if none is named.</summary>
    private static IntervalMethod[]? MethodsOf(FitRequest request, Estimator[] estimators)
    {
        var names = OptionText.Items(request.Interval, "--interval").ConvertAll(name => name.ToLowerInvariant());
        IntervalMethod[]? methods = names switch
        {
            [] => null,
            ["none"] => [],
            _ => [.. names.Distinct().Select(MethodNamed)],
        };
        return methods?.Select(method => method.WhyNotForAny(estimators)).OfType<string>().FirstOrDefault() is { } why
            ? throw new InputException($"--interval {why}")
            : methods;
    }

    private static IntervalMethod MethodNamed(string name) => IntervalMethod.Named(name) ?? throw new InputException(name == "none"
        ? "--interval none cannot be combined with a method."
        : $"--interval has no method '{name}'. {Spelling.Suggest(name, MethodNames)}");
}
