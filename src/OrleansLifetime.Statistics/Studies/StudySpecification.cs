using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>One true setting at one sample size.</summary>
internal sealed record StudyCell(int Index, int Setting, int SampleSize, IReadOnlyDictionary<string, double> Truth);

/// <summary>A validated study. Its cells are each setting in turn at each sample size.</summary>
internal sealed class StudySpecification
{
    public const int UsualWidthReplicas = 200;

    public required string Name { get; init; }

    public required long Seed { get; init; }

    /// <summary>Replicas in each cell.</summary>
    public required int Replicas { get; init; }

    public required IReadOnlyList<TrueModel> Settings { get; init; }

    public required IReadOnlyList<int> SampleSizes { get; init; }

    public required StudyCensoring? Censoring { get; init; }

    /// <summary>Null without a regression.</summary>
    public StudyCovariates? Covariates { get; init; }

    /// <summary>The model that is fitted, which need not be the true one.</summary>
    public required Model Fitted { get; init; }

    public required FitOptions FitOptions { get; init; }

    /// <summary>Its targets are the free parameters, then the other quantities asked for.</summary>
    public required IntervalOptions Intervals { get; init; }

    /// <summary>The first replicas of each cell, in which calibrated limits are sought. The others only test the true values.</summary>
    public int WidthReplicas { get; init; } = UsualWidthReplicas;

    /// <summary>Those that are compared on the same samples; null for a study of the one in <see cref="FitOptions"/>.</summary>
    public IReadOnlyList<Estimator>? Estimators { get; init; }

    /// <summary>
    /// The study as each of its estimators sees it, with the interval methods that suit that one. Without
    /// <see cref="Estimators"/>, it is its own only arm.
    /// </summary>
    public IReadOnlyList<StudySpecification> Arms => field ??= Estimators is null ? [this] : [.. Estimators.Select(ArmOf)];

    /// <summary>For an arm, the study that it belongs to.</summary>
    public StudySpecification? Whole { get; private init; }

    /// <summary>What an arm's rows of results are marked with; null in a study that compares no estimators.</summary>
    public Estimator? NamedEstimator => Whole is null ? null : FitOptions.Estimator;

    /// <summary>By setting, then by target.</summary>
    public required Lazy<double[][]> TargetTruths { get; init; }

    public IReadOnlyList<IntervalMethod> Methods => Intervals.Methods;

    public Model Model => Settings[0].Distribution.Model;

    public IReadOnlyList<StudyCell> Cells => field ??= [.. Settings.SelectMany((truth, setting) =>
        SampleSizes.Select((size, i) => new StudyCell((setting * SampleSizes.Count) + i, setting, size, truth.Values)))];

    public IReadOnlyList<string> TargetNames => field ??= [.. Intervals.Targets.Select(target => target.Name)];

    /// <summary>The summaries of one cell: for each estimator and target, one of its estimates and one for each method.</summary>
    public int Columns => Arms.Sum(arm => arm.Intervals.Targets.Count * (1 + arm.Methods.Count));

    /// <summary>The outer resamples of a replica, which batches divide; 0 without a bootstrap.</summary>
    public int Outer => Intervals.Outer;

    public long TotalReplicas => (long)Replicas * Cells.Count;

    /// <summary>The first replicas of each cell that cost more than the others; 0 where all cost the same.</summary>
    public int CostlyReplicas => Intervals.Requires(Needs.Calibration) ? Math.Min(WidthReplicas, Replicas) : 0;

    /// <summary>Fewer are made where a sample or an outer resample has no estimate. A calibration's are a guess at their mean.</summary>
    public long FitsPerReplica => Estimators is not null ? Arms.Sum(arm => arm.FitsPerReplica) : 1 + Intervals.Refits + (long)Math.Ceiling(
        (((double)CostlyReplicas * IntervalsOf(0).CalibrationSamples) + ((double)(Replicas - CostlyReplicas) * IntervalsOf(Replicas).CalibrationSamples)) / Replicas);

    public long TotalFits => TotalReplicas * FitsPerReplica;

    /// <summary>The study with its defaults and definitions written out. It parses back to itself and names no file.</summary>
    public string CanonicalJson => field ??= Whole?.CanonicalJson ?? StudyWriter.Write(this, Replicas, Seed);

    public string Id => field ??= WorkId.Of(CanonicalJson);

    private IntervalOptions WithoutCalibratedLimits => field ??= Intervals with { SeeksCalibratedLimits = false };

    /// <summary>Reads YAML or JSON.</summary>
    /// <param name="readFile">Gives the text of a file that <c>define</c> names. Without it, as on a server, naming a file is refused.</param>
    /// <param name="definitions">More model definitions, as from <c>--define</c>.</param>
    /// <param name="admit">May refuse the study for its size, before the true values are computed, which can take
    /// long.</param>
    /// <exception cref="InputException">Names the line and the cause.</exception>
    public static StudySpecification Parse(
        string text,
        string sourceName,
        Func<string, string>? readFile = null,
        IEnumerable<(string Text, string SourceName)>? definitions = null,
        Action<StudySpecification>? admit = null)
    {
        var root = YamlValue.Load(text, sourceName);
        var catalogue = ModelCatalogue.BuiltIn.WithAll((definitions ?? []).Select(file => (file.SourceName, file.Text)));
        var study = new StudyReader(root).Read(catalogue, readFile);
        admit?.Invoke(study);

        // A target without a true value is a mistake, which must show now.
        _ = study.TargetTruths.Value;
        return study;
    }

    /// <summary>Reads the text of a study that was accepted once, perhaps by a version that refused less.</summary>
    public static StudySpecification ParseStored(string text, string sourceName) =>
        new StudyReader(YamlValue.Load(text, sourceName)).Read(ModelCatalogue.Lenient, readFile: null);

    public StudySpecification WithReplicas(int replicas) => replicas is >= 1 and <= StudyLimits.Replicas
        ? Parse(StudyWriter.Write(this, replicas, Seed), Name)
        : throw new InputException($"A study cannot have {replicas} replicas. Choose from 1 to {StudyLimits.Replicas}.");

    public StudySpecification WithSeed(long seed) => Parse(StudyWriter.Write(this, Replicas, seed), Name);

    /// <summary>The rows of a sample of so many units. Under a regression no two share one.</summary>
    public int RowsOf(int units) => Covariates is null ? Censoring?.MostRows(units) ?? units : units;

    /// <summary>What is asked of the replica with this number.</summary>
    public IntervalOptions IntervalsOf(int replica) => replica < Math.Min(WidthReplicas, Replicas) ? Intervals : WithoutCalibratedLimits;

    /// <summary>The true value of each target in a cell; NaN for a parameter of a fitted model that is not the true one.</summary>
    public IReadOnlyList<double> TrueValues(int cell) => TargetTruths.Value[Cells[cell].Setting];

    private StudySpecification ArmOf(Estimator estimator) => new()
    {
        Whole = this,
        Name = Name,
        Seed = Seed,
        Replicas = Replicas,
        WidthReplicas = WidthReplicas,
        Settings = Settings,
        SampleSizes = SampleSizes,
        Censoring = Censoring,
        Covariates = Covariates,
        Fitted = Fitted,
        TargetTruths = TargetTruths,
        FitOptions = FitOptions with { Estimator = estimator },
        Intervals = Intervals.Suiting(estimator),
    };
}
