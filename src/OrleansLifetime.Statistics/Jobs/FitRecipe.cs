using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Jobs;

/// <summary>A fit in a form that can travel in a <see cref="BatchJob"/>: whoever receives it repeats the fit, and gets the same bits.</summary>
internal sealed class FitRecipe
{
    private const byte RowFormat = 1;

    private readonly Lock fitting = new();
    private Model? model;
    private FitResult? fit;

    public required string ModelName { get; init; }

    public required IReadOnlyList<string> Definitions { get; init; }

    public required byte[] Rows { get; init; }

    public required IReadOnlyDictionary<string, double[]> Bounds { get; init; }

    public required IReadOnlyDictionary<string, double> Fixed { get; init; }

    public required Estimator Estimator { get; init; }

    public required SwarmOptions Swarm { get; init; }

    public required SearchEffort Effort { get; init; }

    public required ulong Key { get; init; }

    /// <param name="fit">A fit with an estimate. It is kept, so this process does not repeat it.</param>
    /// <param name="key">The key that it was made with.</param>
    public static FitRecipe Of(FitResult fit, RandomKey key) => new()
    {
        ModelName = fit.Model.Name,
        Definitions = fit.Model.Definitions,
        Rows = StoredBytes.Write(RowFormat, writer =>
        {
            writer.Write7BitEncodedInt(fit.Data.Rows.Length);
            foreach (var row in fit.Data.Rows)
            {
                WriteRow(writer, row);
            }
        }),
        Bounds = fit.Options.Bounds.ToDictionary(bound => bound.Key, bound => new[] { bound.Value.Lower, bound.Value.Upper }),
        Fixed = fit.Options.Fixed,
        Estimator = fit.Options.Estimator,
        Swarm = fit.Options.Swarm,
        Effort = fit.Options.Effort,
        Key = key.Bits,
        model = fit.Model,
        fit = fit,
    };

    public Model Model() => model ??= ModelCatalogue.BuiltIn.WithAll(Definitions.Select(text => ("the job's definition", text ?? ""))).Resolve(ModelName);

    public LifetimeData Data() => fit?.Data ?? StoredBytes.Read(Rows, RowFormat, "data", reader =>
        new LifetimeData([.. Enumerable.Range(0, reader.ReadCount()).Select(_ => ReadRow(reader))]));

    /// <exception cref="InputException">The data have no estimate.</exception>
    public FitResult Fit(CancellationToken cancellation)
    {
        lock (fitting)
        {
            fit ??= Fitter.Fit(Model(), Data(), Options(), new RandomKey(Key), cancellation);
            return fit.HasEstimate ? fit : throw new InputException($"There is no estimate to resample from. {fit.Warnings[0]}");
        }
    }

    /// <summary>Throws <see cref="InputException"/> unless the recipe can be followed. Nothing is fitted.</summary>
    public void Validate()
    {
        Options().For(Model());
        if (Swarm is not { Particles: >= 1 and <= 100_000, MaxIterations: >= 1 and <= 100_000, Window: >= 2 and <= 100_000 })
        {
            throw new InputException("The job's swarm needs 1 to 100,000 particles and iterations, and a window of at least 2.");
        }

        try
        {
            var lowest = Model().Support == Support.Positive ? 0 : double.NegativeInfinity;
            var rows = Data().Rows.ToArray();
            if (rows.Length == 0 || Array.Exists(rows, row => !(row.Count >= 0 && row.Left <= row.Right && row.Right > lowest && row.Entry <= row.Right && row.Left < double.PositiveInfinity)))
            {
                throw new InputException($"The job's data are empty, or hold a row that {ModelName} cannot have given.");
            }
        }
        catch (InvalidDataException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    // Most rows need only one time, so a first byte says which of the others follow.
    private static void WriteRow(BinaryWriter writer, Observation row)
    {
        writer.Write((byte)((int)row.Kind | (row.IsTruncated ? 4 : 0)));
        writer.Write7BitEncodedInt(row.Count);
        writer.Write(row.Kind == ObservationKind.LeftCensored ? row.Right : row.Left);
        if (row.Kind == ObservationKind.IntervalCensored)
        {
            writer.Write(row.Right);
        }

        if (row.IsTruncated)
        {
            writer.Write(row.Entry);
        }
    }

    private static Observation ReadRow(BinaryReader reader)
    {
        var (shape, count, time) = (reader.ReadByte(), reader.Read7BitEncodedInt(), reader.ReadDouble());
        var row = (ObservationKind)(shape & 3) switch
        {
            ObservationKind.Exact => Observation.Exact(time, count),
            ObservationKind.RightCensored => Observation.RightCensored(time, count),
            ObservationKind.LeftCensored => Observation.LeftCensored(time, count),
            _ => new Observation(time, reader.ReadDouble(), count),
        };
        return (shape & 4) == 0 ? row : row with { Entry = reader.ReadDouble() };
    }

    private FitOptions Options() => new()
    {
        Bounds = Bounds.ToDictionary(
            bound => bound.Key, bound => bound.Value is [var lower, var upper] ? (lower, upper) : throw new InputException($"The job's bounds of {bound.Key} are not two numbers.")),
        Fixed = Fixed,
        Estimator = Estimator,
        Swarm = Swarm,
        Effort = Effort,
    };
}
