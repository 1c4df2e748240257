using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Inference.GoodnessOfFit;

/// <param name="WithoutEstimate">The simulated samples that could not be fitted, which the p-values leave out.</param>
internal sealed record SimulatedPValues(EdfStatistics PValues, int Samples, int WithoutEstimate);

/// <summary>
/// P-values for the distances by a parametric bootstrap (Stute, González Manteiga and Presedo Quindimil 1993). An item is one
/// sample, drawn from the fitted law, censored as the data were and fitted anew. A batch holds only counts, which add up.
/// </summary>
internal sealed class DistanceSimulation(FitResult fit, int samples, SamplingPlan plan, RandomKey key) : Simulation
{
    private const byte Format = 1;
    private const int MostRowsInBlock = 1 << 16;
    private const int MostSamplesInBlock = 256;

    // Where the counts lie: samples, those without an estimate, then for each statistic those that have it and those at least as far.
    private const int Drawn = 0, Lost = 1, Measured = 2, AsFar = 7, Counts = 12;

    // With coarse inspections a simulated distance can equal the observed one but for rounding.
    private const double Tie = 1e-7;

    private readonly Preparations<Refitter> refitters = new();

    public override SimulationKind Kind => SimulationKind.Distances;

    public override int Count => samples;

    public override long FitsPerItem => 1;

    public override byte[] Run(int from, int to, CancellationToken cancellation)
    {
        var counts = refitters.Use(Prepare, refitter => Tally(refitter, from, to, cancellation), cancellation);
        return StoredBytes.Write(Format, writer => Array.ForEach(counts, writer.Write7BitEncodedInt));
    }

    /// <exception cref="InvalidDataException">The batches do not cover the samples.</exception>
    public SimulatedPValues Merge(IEnumerable<byte[]> batches)
    {
        var counts = new int[Counts];
        foreach (var batch in batches)
        {
            counts = StoredBytes.Read(batch, Format, "goodness-of-fit counts", reader => Array.ConvertAll(counts, count => count + reader.Read7BitEncodedInt()));
        }

        double PValue(int s) => counts[Measured + s] == 0 ? double.NaN : (1.0 + counts[AsFar + s]) / (1.0 + counts[Measured + s]);
        return counts[Drawn] == samples
            ? new SimulatedPValues(new EdfStatistics(PValue(0), PValue(1), PValue(2), PValue(3), PValue(4)), samples, counts[Lost])
            : throw new InvalidDataException($"The batches hold {counts[Drawn]} samples, not {samples}.");
    }

    private Refitter Prepare(CancellationToken cancellation) =>
        Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, samples, Nested: false) { AuditShare = 0, Plan = plan }, key.With("pilots"), cancellation);

    private int[] Tally(Refitter refitter, int from, int to, CancellationToken cancellation)
    {
        var (counts, block, drawn) = (new int[Counts], new RefitBlock { Precise = true }, new DrawnSamples(plan));
        var observed = EdfStatistics.Of(fit.Distribution, fit.Data).ToArray();
        foreach (var indices in Enumerable.Range(from, to - from).Chunk(Math.Clamp(MostRowsInBlock / plan.Rows, 1, MostSamplesInBlock)))
        {
            var keys = key.With("samples").Range(indices[0], indices.Length);
            drawn.Clear();
            drawn.Draw(fit.Distribution, keys, cancellation);
            refitter.RefitSamples(drawn.Samples, keys, block, homes: null, cancellation);
            for (var i = 0; i < keys.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var lost = block.Outcomes[i] == FitStatus.NoMaximum;
                double[] distances = lost ? [] : EdfStatistics.Of(new Distribution(fit.Model, block.ParametersOf(i)), drawn.Samples[i]).ToArray();
                counts[Drawn]++;
                counts[Lost] += lost ? 1 : 0;
                for (var s = 0; s < distances.Length; s++)
                {
                    counts[Measured + s] += double.IsNaN(distances[s] + observed[s]) ? 0 : 1;
                    counts[AsFar + s] += distances[s] >= observed[s] - Tie ? 1 : 0;
                }
            }
        }

        return counts;
    }
}
