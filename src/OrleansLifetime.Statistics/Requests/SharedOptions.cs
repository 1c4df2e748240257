using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>The options that fits and comparisons share, checked.</summary>
internal sealed class SharedOptions(ModelRequest request, Remarks remarks)
{
    public const long UsualSeed = 1;

    private readonly int distanceSamples = request.GofBootstrap is { } count ? Resamples("--gof-bootstrap", count) : 0;
    private readonly CensoringScheme censoring = OptionText.Choice<CensoringScheme>(request.Censoring, "--censoring") ?? CensoringScheme.Random;

    // All have the same key, so that a model's resamples do not depend on what else is fitted.
    private readonly RandomKey key = RandomKey.FromSeed(request.Seed ?? UsualSeed);

    public ModelCatalogue Catalogue { get; } = ModelCatalogue.BuiltIn.WithAll(Named(request.Define, request.DefineFiles));

    public Estimator[] Estimators { get; } =
        [.. OptionText.Items(request.Estimator, "--estimator").Select(EstimatorNamed).Distinct().DefaultIfEmpty(Estimator.Mle)];

    public List<RegressionFormula> Formulas { get; } = request.Regress.Count > 0 ? RegressionFormula.Parse(request.Regress)
        : request.DropMissing ? throw new InputException("--drop-missing is for the covariates of --regress. Add that, or leave this out.")
        : [];

    public ReadOptions ReadOptions => request.ToReadOptions() with { Covariates = RegressionFormula.ColumnsOf(Formulas), DropsMissing = request.DropMissing };

    /// <summary>Each text of definitions, with what messages call it.</summary>
    public static IEnumerable<(string SourceName, string Text)> Named(IReadOnlyList<string> texts, IReadOnlyList<string>? files) =>
        texts.Select((text, i) => (files?[i] ?? (texts.Count == 1 ? "define" : $"define {i + 1}"), text));

    /// <summary>Before any work, so that nothing that has been fitted is lost to a later refusal.</summary>
    public static void Refuse(IEnumerable<string?> reasons)
    {
        if (reasons.OfType<string>().FirstOrDefault() is { } reason)
        {
            throw new InputException(reason);
        }
    }

    public static int Resamples(string option, int count) => count is >= 1 and <= BootstrapOptions.MaxResamples
        ? count
        : throw new InputException($"{option} is {count}, but must be from 1 to {BootstrapOptions.MaxResamples}.");

    /// <summary>The data, with the design of the regression if there is one.</summary>
    /// <param name="positiveTimes">Whether to refuse times of zero or less, as models of lifetimes must.</param>
    public (DataSet Data, Design? Design) Read(bool positiveTimes)
    {
        var data = request.Data.Read(ReadOptions);
        if (positiveTimes)
        {
            data.RequirePositiveTimes();
        }

        foreach (var sentence in data.Echo)
        {
            remarks.Note(sentence);
        }

        var design = data.Groups[0].Data.Covariates is { } table ? new Design(Formulas, table) : null;
        Refuse(
            from each in data.Groups
            where each.Name is not null
            select design?.WhyIndistinct(design.Table, each.Data.Settings(), $" in the group '{each.Name}'"));
        return (data, design);
    }

    public void WarnOfOpenedZero(DataSet data, IEnumerable<Model> models)
    {
        if (data.HasOpenedZero && models.FirstOrDefault(model => model.Support == Support.Real) is { } model)
        {
            remarks.Warn($"A left end or an entry of 0 is read as none, so {model.Name} may put those units below 0. If they cannot be, write 1e-300 for it.");
        }
    }

    public void RefuseUnsuited(DataSet data) =>
        Refuse(Estimators.SelectMany(estimator => data.Groups.Select(group => estimator.WhyNotFor(group.Data))));

    public AnalysisRequest Ask(Model model, DataGroup group, FitOptions options, IntervalOptions intervals) =>
        new(model, group.Data, options, intervals, key)
        {
            Group = group.Name,
            Censoring = censoring,
            WithDistances = true,
            DistanceSamples = distanceSamples,
            WithCurves = request.Plots,
        };

    private static Estimator EstimatorNamed(string name)
    {
        var names = EnumText.NamesOf<Estimator>();
        return Array.IndexOf(names, name.ToLowerInvariant()) is >= 0 and var index
            ? (Estimator)index
            : throw new InputException($"--estimator has no estimator '{name}'. {Spelling.Suggest(name, names)}");
    }
}
