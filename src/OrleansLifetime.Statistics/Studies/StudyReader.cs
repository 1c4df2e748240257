using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Definitions;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Reads a study file, and refuses before any work whatever could not run.</summary>
internal sealed class StudyReader(YamlValue root)
{
    private readonly IReadOnlyDictionary<string, YamlValue> fields = root.Fields(
        "model: weibull", "name", "model", "truth", "sampleSizes", "replicas", "intervals", "level", "side", "bootstrap", "audit",
        "targets", "censoring", "fit", "bounds", "fix", "estimator", "estimators", "swarm", "define", "seed", "widthReplicas", "regress", "covariates", "at");

    private YamlValue? this[string key] => fields.GetValueOrDefault(key);

    public StudySpecification Read(ModelCatalogue catalogue, Func<string, string>? readFile)
    {
        catalogue = Define(catalogue, readFile);
        var model = root.Require(fields, "model", "model: weibull").Model(catalogue);
        var fitted = this["fit"]?.Model(catalogue) ?? model;
        RefuseNegativeValues(model, fitted, !model.HasEnds && model.Support != Support.Positive);
        var covariates = StudyCovariates.Read(this["regress"], this["covariates"], catalogue);
        if (covariates is not null)
        {
            var regressed = fields["regress"].Blame(() => model.With(covariates.Design));
            (model, fitted) = (regressed, fitted == model ? regressed : fields["regress"].Blame(() => fitted.With(covariates.Design)));
        }

        var estimators = ReadEstimators(fitted);
        var options = ReadFitOptions(fitted) with { Estimator = estimators[0] };
        var sizes = ReadSampleSizes(root.Require(fields, "sampleSizes", "sampleSizes: [20, 100]"));
        sizes.ForEach(size => covariates?.RequireEnough(size, fields["sampleSizes"]));

        var truths = root.Require(fields, "truth", $"truth: {{ {string.Join(", ", model.Parameters.Select(parameter => parameter.Name + ": ..."))} }}").Items;
        if (truths.Count == 0 || (long)truths.Count * sizes.Count > StudyLimits.Cells)
        {
            throw fields["truth"].Error($"{truths.Count} settings at {sizes.Count} sample sizes make {(long)truths.Count * sizes.Count} cells. A study has from 1 to {StudyLimits.Cells}.");
        }

        TrueModel[] settings = [.. truths.Select(truth => fitted == model ? TrueModel.Read(truth, model, options.Fixed, options.Bounds) : TrueModel.Read(truth, model))];
        RefuseNegativeValues(model, fitted, Array.Exists(settings, setting => setting.Distribution.Minimum < 0));

        foreach (var (node, setting) in truths.Zip(settings))
        {
            if (fitted == model && PartLabels.Of(model, options)?.Reordered([.. setting.Distribution.Parameters]) is { } reordered)
            {
                throw node.Error($"like parts are estimated in the order of their medians. Write the same law as {new Distribution(model, reordered)}.");
            }
        }

        var targets = ReadTargets(fitted, options, fitted == model);
        var (methods, level, side) = (ReadMethods(estimators), this["level"]?.Fraction("0.95") ?? 0.95, this["side"]?.Choice<Side>() ?? Side.Two);
        var lenient = catalogue.IsLenient;
        double[] TruthsAt(TrueModel setting) =>
            [.. targets.Select(each => TrueValue(each.Target, each.Node, setting, fitted == model, lenient))];

        var study = new StudySpecification
        {
            Name = ReadName(model),
            Seed = this["seed"]?.Integer(long.MinValue, long.MaxValue) ?? 1,
            Replicas = (int)(this["replicas"]?.Integer(1, StudyLimits.Replicas) ?? 1000),
            WidthReplicas = ReadWidthReplicas(methods),
            Settings = settings,
            SampleSizes = sizes,
            Censoring = this["censoring"] is { } censoring ? StudyCensoring.Read(censoring, catalogue, model, sizes) : null,
            Covariates = covariates,
            Fitted = fitted,
            FitOptions = options,
            Estimators = this["estimators"] is null ? null : estimators,
            TargetTruths = new(() => Array.ConvertAll(settings, TruthsAt)),
            Intervals = WithBootstrap(new IntervalOptions([.. targets.Select(target => target.Target)], methods, level, side)),
        };
        CheckCensoring(study, estimators);

        if ((long)study.Cells.Count * study.Columns is > StudyLimits.Summaries and var summaries && !lenient)
        {
            throw (this["targets"] ?? fields["truth"]).Error(
                $"{NumberText.Count(study.Cells.Count, "cell")}, {NumberText.Count(targets.Count, "target")} and "
                + $"{NumberText.Count(methods.Count, "method")} make {NumberText.Count(summaries)} rows of results. "
                + $"A study has at most {NumberText.Count(StudyLimits.Summaries)}: split it in two.");
        }

        return (double)study.TotalReplicas * study.FitsPerReplica <= StudyLimits.Fits
            ? study
            : throw (this["replicas"] ?? root).Error($"the study needs more than {NumberText.Exact(StudyLimits.Fits)} fits. Use fewer replicas or resamples.");
    }

    /// <summary>An item is a definition, the text of definitions, or the name of a file of them.</summary>
    private static (string Text, string Source) DefinitionsOf(YamlValue item, Func<string, string>? readFile)
    {
        var text = item.IsMapping ? item.ToYaml() : item.Text();
        return item.IsMapping || text.Contains('\n') || text.StartsWith('{') ? (text, "the definition")
            : readFile is not null ? (item.Blame(() => readFile(text)), text)
            : throw item.Error($"'{text}' names a file, and no file can be read here. Write the definition itself under define.");
    }

    private static List<int> ReadSampleSizes(YamlValue node)
    {
        const string Example = "{ from: 10, to: 100, step: 5 }";
        var (sizes, seen) = (new List<int>(), new HashSet<long>());
        foreach (var item in node.Items)
        {
            long from, to, step = 1;
            if (item.IsMapping)
            {
                var range = item.Fields(Example, "from", "to", "step");
                from = item.Require(range, "from", Example).Integer(1, StudyLimits.SampleSize);
                to = item.Require(range, "to", Example).Integer(from, StudyLimits.SampleSize);
                step = range.GetValueOrDefault("step")?.Integer(1, StudyLimits.SampleSize) ?? 1;
            }
            else
            {
                var ends = item.Text().Split("..", 2);
                from = item.Integer(ends[0], 1, StudyLimits.SampleSize);
                to = item.Integer(ends[^1], from, StudyLimits.SampleSize);
            }

            for (var size = from; size <= to; size += step)
            {
                sizes.Add(sizes.Count == StudyLimits.Cells ? throw item.Error($"a study has at most {StudyLimits.Cells} cells. Use a larger step.")
                    : !seen.Add(size) ? throw item.Error(
                        $"{size} occurs twice. Keep one, and raise replicas for more samples of that size.")
                    : (int)size);
            }
        }

        return sizes.Count > 0 ? sizes : throw node.Error("the list is empty. Give at least one size, as in [20, 100].");
    }

    private static double TrueValue(Target target, YamlValue? node, TrueModel setting, bool fitsTrueModel, bool lenient)
    {
        if (node is null)
        {
            return fitsTrueModel ? setting.Values[target.Name] : double.NaN;
        }

        var value = node.Blame(() => Target.Parse(target.Name, setting.Distribution.Model)).Value(setting.Distribution.Values);
        return double.IsFinite(value) ? value
            : lenient ? double.NaN
            : throw node.Error($"{setting.Distribution} has no finite {target.Name}. Follow another target, such as quantile(0.5).");
    }

    private static SwarmOptions ReadSwarm(YamlValue? node)
    {
        var standard = new SwarmOptions();
        var given = node?.Fields(
            "{ particles: 150, inertia: 0.5 }", "particles", "inertia", "personalPull", "globalPull", "varianceTolerance", "window", "minIterations", "maxIterations");
        int Count(string key, int least, int otherwise) => (int)(given?.GetValueOrDefault(key)?.Integer(least, 100_000) ?? otherwise);
        double Weight(string key, double otherwise) => given?.GetValueOrDefault(key) is not { } value ? otherwise
            : value.Number() is >= 0 and var number ? number
            : throw value.Error($"this cannot be negative. The default is {NumberText.Exact(otherwise)}.");

        return new SwarmOptions
        {
            Particles = Count("particles", 1, standard.Particles),
            Inertia = Weight("inertia", standard.Inertia),
            PersonalPull = Weight("personalPull", standard.PersonalPull),
            GlobalPull = Weight("globalPull", standard.GlobalPull),
            VarianceTolerance = Weight("varianceTolerance", standard.VarianceTolerance),
            Window = Count("window", 2, standard.Window),
            MinIterations = Count("minIterations", 0, standard.MinIterations),
            MaxIterations = Count("maxIterations", 1, standard.MaxIterations),
        };
    }

    private void RefuseNegativeValues(Model model, Model fitted, bool givesThem)
    {
        if (givesThem && fitted.Support == Support.Positive)
        {
            throw fields["fit"].Error($"{model.Name} gives negative values, to which {fitted.Name} cannot be fitted. Fit a model of the whole real line.");
        }
    }

    /// <summary>All the definitions are counted before any is checked. The console has no limit, and sends only those in use.</summary>
    private ModelCatalogue Define(ModelCatalogue catalogue, Func<string, string>? readFile)
    {
        var (found, count) = (new List<(YamlValue Item, string Text, string Source)>(), 0);
        foreach (var item in this["define"]?.Items ?? [])
        {
            var (text, source) = DefinitionsOf(item, readFile);
            count += item.Blame(() => DefinitionReader.Read(text, source)).Count;
            found.Add(count <= StudyLimits.Definitions || readFile is not null
                ? (item, text, source)
                : throw item.Error(
                    $"a study has at most {StudyLimits.Definitions} definitions. Keep those that it uses."));
        }

        return found.Aggregate(catalogue, (known, next) => next.Item.Blame(() => known.With(next.Text, next.Source)));
    }

    private string ReadName(Model model) => this["name"] is not { } node ? model.Name[..Math.Min(model.Name.Length, StudyLimits.NameLength)]
        : node.Text() is { Length: > 0 and <= StudyLimits.NameLength } name && !name.Any(char.IsControl) ? name
        : throw node.Error($"a name is one line of 1 to {StudyLimits.NameLength} characters.");

    private List<Estimator> ReadEstimators(Model fitted)
    {
        if (this["estimator"] is { } single && (single.IsList || this["estimators"] is not null))
        {
            throw single.Error("this takes one estimator. To compare several on the same samples, list them under estimators alone.");
        }

        var estimators = new List<Estimator>();
        foreach (var item in (this["estimators"] ?? this["estimator"])?.Items ?? [])
        {
            var estimator = item.Choice<Estimator>();
            var fault = estimators.Contains(estimator) ? $"{item.Text()} occurs twice. Keep one." : estimator.WhyNotFor(fitted);
            estimators.Add(fault is null ? estimator : throw item.Error(fault));
        }

        return estimators.Count > 0 ? estimators
            : this["estimators"] is { } empty ? throw empty.Error("the list is empty. Give at least one, as in [mle, ls, ad].")
            : [Estimator.Mle];
    }

    private void CheckCensoring(StudySpecification study, List<Estimator> estimators)
    {
        var censoring = study.Censoring;
        foreach (var estimator in censoring is null ? [] : estimators.Where(estimator => estimator.NeedsCompleteData()))
        {
            throw (this["estimators"] ?? fields["estimator"]).Error(estimator == Estimator.Moments
                ? "censored samples have no sample moments. Use mle or mps, or remove censoring."
                : $"{EnumText.NameOf(estimator)} needs complete data. Use mle, mps, rrx or rry, or remove censoring.");
        }

        var wanted = study.Intervals;
        var drawsFromFits = wanted.Requires(Needs.Calibration) || (wanted.Outer > 0 && wanted.Bootstrap.Resample == Resampling.Parametric);
        var endless = study.Settings.Select(setting => setting.Distribution).FirstOrDefault(law => law.ShareNeverFailing > 0 && !EndsTestOf(law));
        var waitsForFailures = censoring?.Scheme is null or CensoringScheme.Type2 or CensoringScheme.Progressive;
        if (endless is not null || (study.Fitted.IsDefective && drawsFromFits && waitsForFailures))
        {
            throw (this["censoring"] ?? fields["model"]).Error($"some units of {endless?.ToString() ?? study.Fitted.Name} never fail, so the test needs an end. "
                + "Censor by type1 with a time, or at random with a model of the censoring times.");
        }

        bool EndsTestOf(Distribution law) => censoring is { Time: not null } or { Law: not null }
            || (censoring is { Scheme: CensoringScheme.Type1, Share: { } share } && (study.Covariates is { } covariates
                ? study.SampleSizes.All(size => double.IsFinite(covariates.TimeOutlivedBy(share, size, law)))
                : share > law.ShareNeverFailing));
    }

    private FitOptions ReadFitOptions(Model model)
    {
        var (fixedValues, bounds) = (new Dictionary<string, double>(), new Dictionary<string, (double, double)>());
        var options = new FitOptions
        {
            Fixed = fixedValues,
            Bounds = bounds,
            Swarm = ReadSwarm(this["swarm"]),
            Effort = SearchEffort.Quick,
        };

        // Validating after each entry finds the line at fault.
        foreach (var (parameter, entry) in this["fix"]?.ByParameter(model, "1") ?? [])
        {
            fixedValues[parameter.Name] = entry.Number();
            entry.Blame(() => options.For(model));
        }

        foreach (var (parameter, entry) in this["bounds"]?.ByParameter(model, "[0.01, 50]") ?? [])
        {
            bounds[parameter.Name] = entry.Items is [var lower, var upper]
                ? (lower.Number(allowInfinite: true), upper.Number(allowInfinite: true))
                : throw entry.Error("expected a lower and an upper bound, as in [0.01, 50] or [0.01, .inf].");
            entry.Blame(() => options.For(model));
        }

        return fixedValues.Count < model.Parameters.Count ? options : throw fields["fix"].Error("every parameter is fixed, so nothing is estimated. Leave one free.");
    }

    /// <summary>The free parameters, which have no node, and then the other targets.</summary>
    private List<(Target Target, YamlValue? Node)> ReadTargets(Model fitted, FitOptions options, bool fitsTrueModel)
    {
        List<(Target Target, YamlValue? Node)> targets =
            [.. Target.Parameters(fitted).Where(target => !options.Fixed.ContainsKey(target.Name)).Select(target => (target, (YamlValue?)null))];
        string[] conditions = [.. (this["at"]?.Items ?? []).Select(item => item.IsMapping
            ? string.Join(',', item.Entries("{ temp: 40 }").Select(entry => $"{entry.Key.Text()}={entry.Value.Text()}"))
            : item.Text())];
        var named = from item in this["targets"]?.Items ?? this["at"]?.Items.Take(1) ?? []
                    from text in item.Blame(() => Target.AtEach(conditions, this["targets"] is null ? [] : [item.Text()], fitted))
                    select (item, text);
        foreach (var (item, text) in named)
        {
            var target = item.Blame(() => Target.Parse(text, fitted));
            if (options.Fixed.ContainsKey(target.Name))
            {
                throw item.Error($"{target.Name} is fixed, so it is not estimated. Remove it here or under fix.");
            }

            if (!targets.Exists(known => known.Target.Name == target.Name))
            {
                targets.Add(targets.Count < StudyLimits.Targets ? (target, item) : throw item.Error($"a study follows at most {StudyLimits.Targets} targets."));
            }
        }

        // Another model's parameters have no true values, and a study needs something to be right or wrong about.
        return fitsTrueModel || targets.Exists(target => target.Node is not null) ? targets : [.. targets, (fields["fit"].Blame(() => Target.Parse("quantile(0.5)", fitted)), fields["fit"])];
    }

    private List<IntervalMethod> ReadMethods(List<Estimator> estimators)
    {
        var methods = new List<IntervalMethod>();
        foreach (var item in this["intervals"]?.Items is { } items && !(items is [var only] && only.Text() == "none") ? items : [])
        {
            var method = item.Choice(IntervalMethod.All, each => each.Name);
            if (method.WhyNotForAny(estimators) is { } why)
            {
                throw item.Error(why);
            }

            methods.Add(methods.Contains(method) ? throw item.Error($"{item.Text()} occurs twice. Keep one.") : method);
        }

        return methods;
    }

    private int ReadWidthReplicas(List<IntervalMethod> methods) => this["widthReplicas"] is not { } node ? StudySpecification.UsualWidthReplicas
        : methods.Exists(method => method.Requires(Needs.Calibration)) ? (int)node.Integer(0, StudyLimits.Replicas)
        : throw node.Error($"only {IntervalMethod.CalibratedProfile.Name} takes its widths from some of the replicas. Add it under intervals, or remove this.");

    private IntervalOptions WithBootstrap(IntervalOptions wanted)
    {
        var given = this["bootstrap"]?.Fields("{ outer: 999, inner: 250 }", "outer", "inner", "resample", "refit") ?? new Dictionary<string, YamlValue>();
        var standard = new BootstrapOptions();
        var options = new BootstrapOptions
        {
            Outer = (int)(given.GetValueOrDefault("outer")?.Integer(1, BootstrapOptions.MaxResamples) ?? standard.Outer),
            Inner = (int)(given.GetValueOrDefault("inner")?.Integer(wanted.Requires(Needs.InnerRefits) ? 1 : 0, BootstrapOptions.MaxResamples) ?? standard.Inner),
            Resample = given.GetValueOrDefault("resample")?.Choice<Resampling>() ?? standard.Resample,
            Refit = given.GetValueOrDefault("refit")?.Choice<RefitMode>() ?? standard.Refit,
            Audit = this["audit"] is not { } audit ? null
                : audit.Number() is >= 0 and <= 1 and var share ? share
                : throw audit.Error("this is the share of refits to check, from 0 to 1, as in 0.01."),
            FewestAudits = 0,
        };
        wanted = wanted with { Bootstrap = options };
        return wanted.WhyTooFew is { } why ? throw (given.GetValueOrDefault("outer") ?? fields["level"]).Error(why) : wanted;
    }
}
