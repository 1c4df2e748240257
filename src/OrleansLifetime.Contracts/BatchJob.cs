using System.Text.Json;
using System.Text.Json.Serialization;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.Calibrated;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

/// <summary>
/// An <see cref="AnalysisRequest"/> as it travels, with which of its simulations to run. It holds all that it needs and names
/// no file. Whoever receives it repeats the fit, and gets the same bits.
/// </summary>
internal sealed class BatchJob
{
    private const string BootstrapKind = "bootstrap/2", DistancesKind = "goodness-of-fit/2", DeviancesKind = "deviances/1";
    private const int MostTargets = 1000, MostParticles = 100_000;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    private readonly Lock fitting = new();
    private AnalysisRequest? request;
    private Simulation? simulation;

    public required string Kind { get; init; }

    public required string Model { get; init; }

    public required IReadOnlyList<string> Definitions { get; init; }

    public required byte[] Rows { get; init; }

    public required IReadOnlyDictionary<string, double[]> Bounds { get; init; }

    public required IReadOnlyDictionary<string, double> Fixed { get; init; }

    public required Estimator Estimator { get; init; }

    public required SwarmOptions Swarm { get; init; }

    public required SearchEffort Effort { get; init; }

    public required IReadOnlyList<string> Targets { get; init; }

    public required IReadOnlyList<string> Methods { get; init; }

    public required BootstrapOptions Bootstrap { get; init; }

    public required CensoringScheme Censoring { get; init; }

    public required int DistanceSamples { get; init; }

    public required ulong Key { get; init; }

    /// <summary>Those of one round of a calibration; null for the other kinds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Stage>? Stages { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public PackedRegression? Regression { get; init; }

    private SimulationKind Items => Kind switch
    {
        BootstrapKind => SimulationKind.Bootstrap,
        DeviancesKind => SimulationKind.Deviances,
        _ => SimulationKind.Distances,
    };

    /// <summary>The level and the side stay behind: they change no refit.</summary>
    public static string Write(AnalysisRequest request, Simulation simulation) => JsonSerializer.Serialize(
        new BatchJob
        {
            Kind = simulation.Kind switch
            {
                SimulationKind.Bootstrap => BootstrapKind,
                SimulationKind.Distances => DistancesKind,
                SimulationKind.Deviances => DeviancesKind,
            },
            Model = request.Model.Name,
            Definitions = request.Model.Definitions,
            Rows = PackedRows.Write(request.Data),
            Bounds = request.Options.Bounds.ToDictionary(bound => bound.Key, bound => new[] { bound.Value.Lower, bound.Value.Upper }),
            Fixed = request.Options.Fixed,
            Estimator = request.Options.Estimator,
            Swarm = request.Options.Swarm,
            Effort = request.Options.Effort,
            Targets = [.. request.Intervals.Targets.Select(target => target.Name)],
            Methods = [.. request.Intervals.Methods.Select(method => method.Name)],
            Bootstrap = request.Intervals.Bootstrap,
            Censoring = request.Censoring,
            DistanceSamples = request.DistanceSamples,
            Key = request.Key.Bits,
            Stages = (simulation as DevianceRound)?.Stages,
            Regression = PackedRegression.Of(request.Model, request.Data),
        },
        Json);

    /// <summary>Checks all that can be checked without a fit, since jobs arrive from other processes.</summary>
    /// <exception cref="InputException">The text is no job that this version can run.</exception>
    public static BatchJob Parse(string json)
    {
        try
        {
            var job = JsonSerializer.Deserialize<BatchJob>(json, Json) ?? throw new JsonException("It is empty.");
            job.request = job.Faults().FirstOrDefault() is { } fault ? throw new InputException($"The job cannot run. {fault}") : job.ToRequest();
            return job;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidDataException)
        {
            throw new InputException($"The job cannot be read: {error.Message} Check that client and server have the same version.", error);
        }
    }

    public int Count() => Items switch
    {
        SimulationKind.Bootstrap => Bootstrap.Outer,
        SimulationKind.Distances => DistanceSamples,
        SimulationKind.Deviances => Stages!.Sum(stage => stage.To - stage.From),
    };

    public double RoughSecondsPerItem() => RoughCost.OfItem(request!, Items);

    /// <summary>What an item adds to a batch's result.</summary>
    public long BytesPerItem() => Items switch
    {
        SimulationKind.Bootstrap => (long)RoughMemory.BytesPerReplicate * Targets.Count,
        SimulationKind.Distances => 0,
        SimulationKind.Deviances => sizeof(double) + sizeof(bool),
    };

    public RoughMemory MemoryOf(int items) => RoughMemory.OfItems(request!, Items, items);

    /// <summary>The samples that all its items fit together.</summary>
    public long Fits() => Kind == BootstrapKind ? request!.Intervals.Refits : Count();

    /// <summary>Repeats the fit, once for all threads.</summary>
    /// <exception cref="InputException">The data have no estimate.</exception>
    public Simulation Open(CancellationToken cancellation)
    {
        lock (fitting)
        {
            if (simulation is null)
            {
                var fit = new Analyser(null, cancellation).Fit(request!);
                simulation = Items switch
                {
                    SimulationKind.Bootstrap => request!.BootstrapOf(fit),
                    SimulationKind.Distances => request!.DistancesOf(fit),
                    SimulationKind.Deviances => request!.DeviancesOf(fit) is { } source ? RoundOf(source) : null,
                };
            }

            return simulation ?? throw new InputException("The job's data have no estimate to resample from.");
        }
    }

    private DevianceRound RoundOf(DevianceSource source)
    {
        var space = source.Fit.Space;
        return Stages!.All(stage => stage.Hypothesis.Point.Length == space.Dimension && space.Box.Contains(stage.Hypothesis.Point))
            ? new DevianceRound(source, Stages!)
            : throw new InputException("The job cannot run. Each of its stages needs a point within the bounds, with a number for each free parameter.");
    }

    private bool HasSoundStages() => Stages is { Count: >= 1 and <= DevianceRound.MostStages }
        && Stages.All(stage => stage is { From: >= 0, Hypothesis: { Target: >= 0 } hypothesis }
            && stage.From < stage.To && stage.To <= Bootstrap.Outer && hypothesis.Target < Targets.Count && double.IsFinite(hypothesis.Position))
        && Stages.Sum(stage => (long)stage.To - stage.From) <= DevianceRound.MostItems;

    private IEnumerable<string> Faults()
    {
        const int Most = BootstrapOptions.MaxResamples;
        var resamples = Methods.Any(name => IntervalMethod.Named(name)?.Requires(Needs.OuterRefits) is true);
        (bool Holds, string Otherwise)[] rules =
        [
            (Kind is BootstrapKind or DistancesKind or DeviancesKind, "Its kind is unknown. Check that client and server have the same version."),
            (Methods.All(name => IntervalMethod.Named(name) is not null), "It names an unknown interval method."),
            (Kind != BootstrapKind || resamples, "It needs a bootstrap method."),
            (Kind != DeviancesKind || (Methods.Contains(IntervalMethod.CalibratedProfile.Name) && Estimator == Estimator.Mle),
                "It needs the calibrated profile, and maximum likelihood."),
            (Kind != DeviancesKind || HasSoundStages(),
                $"It needs from 1 to {DevianceRound.MostStages} stages of its targets and resamples, with at most {DevianceRound.MostItems} samples in all."),
            (Kind == DistancesKind || Targets.Count is >= 1 and <= MostTargets, $"It needs from 1 to {MostTargets} targets."),
            (Kind != DistancesKind || DistanceSamples is >= 1 and <= Most, $"It needs from 1 to {Most} samples."),
            (Bootstrap is { Outer: >= 1 and <= Most, Inner: >= 1 and <= Most }, $"It needs from 1 to {Most} resamples at each level."),
            (Bootstrap.Audit is null or (>= 0 and <= 1), "Its audit must be a share from 0 to 1."),
            (Bounds.Values.All(ends => ends is [_, _]), "Each of its bounds must be two numbers."),
            (Swarm is { Particles: >= 1 and <= MostParticles, MaxIterations: >= 1 and <= MostParticles, Window: >= 2 and <= MostParticles },
                $"Its swarm needs 1 to {MostParticles} particles and iterations, and a window of at least 2."),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Otherwise);
    }

    private AnalysisRequest ToRequest()
    {
        var model = ModelCatalogue.BuiltIn.WithAll(Definitions.Select(text => ("the job's definition", text ?? ""))).Resolve(Model);
        var data = PackedRows.Read(Rows, model);
        (model, data) = Regression?.Join(model, data) ?? (model, data);
        var options = new FitOptions
        {
            Bounds = Bounds.ToDictionary(bound => bound.Key, bound => (bound.Value[0], bound.Value[1])),
            Fixed = Fixed,
            Estimator = Estimator,
            Swarm = Swarm,
            Effort = Effort,
        };
        Target[] targets = [.. Targets.Select(text => Target.Parse(text ?? "", model))];
        var intervals = new IntervalOptions(targets, [.. Methods.Select(name => IntervalMethod.Named(name)!)]) { Bootstrap = Bootstrap };
        return new AnalysisRequest(model, data, options.For(model), intervals, new RandomKey(Key))
        {
            Censoring = Censoring,
            DistanceSamples = DistanceSamples,
        };
    }
}
