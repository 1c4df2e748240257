using System.Collections.Concurrent;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Jobs;

/// <summary>
/// P-values for the distances by a parametric bootstrap. An item is one sample, simulated from the fitted law, censored as
/// the data were and fitted anew. A batch holds only counts, so any split adds up to the same result.
/// </summary>
internal sealed class GoodnessOfFitJob : BatchJob
{
    private const byte Format = 1;
    private const int Statistics = 5;
    private const int MostRowsInBlock = 8192;

    // With coarse inspections a simulated distance can equal the observed one but for rounding.
    private const double Tie = 1e-7;

    private readonly ConcurrentQueue<Refitter> idle = [];

    public required FitRecipe Recipe { get; init; }

    public required int Samples { get; init; }

    public required CensoringScheme Censoring { get; init; }

    public required ulong Key { get; init; }

    private SamplingPlan Plan => field ??= ParametricSampler.PlanOf(Recipe.Data(), Censoring);

    /// <exception cref="InputException">The data do not suit the censoring scheme.</exception>
    public static GoodnessOfFitJob Create(FitResult fit, RandomKey fitKey, int samples, CensoringScheme censoring, RandomKey key)
    {
        var job = new GoodnessOfFitJob { Recipe = FitRecipe.Of(fit, fitKey), Samples = samples, Censoring = censoring, Key = key.Bits };
        job.Validate();
        return job;
    }

    public override int Count() => Samples;

    public override long Fits() => Samples;

    public override double RoughSecondsPerItem() => (5e-7 * Plan.Rows)
        + RoughCost.OfRefit(Recipe.Model().Parameters.Count - Recipe.Fixed.Count, Plan.Rows, Recipe.Estimator, new BootstrapOptions { Resample = Resampling.Parametric });

    public override void Validate()
    {
        Recipe.Validate();
        _ = Samples is >= 1 and <= BootstrapOptions.MaxResamples ? Plan : throw new InputException($"The goodness-of-fit bootstrap needs from 1 to {BootstrapOptions.MaxResamples} samples.");
    }

    public override byte[] Run(int from, int to, CancellationToken cancellation)
    {
        var (fit, key, block) = (Recipe.Fit(cancellation), new RandomKey(Key), new RefitBlock { Precise = true });
        var refitter = idle.TryDequeue(out var ready) ? ready : Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, Samples, Nested: false) { AuditShare = 0 }, key.With("pilots"), cancellation);
        var observed = EdfStatistics.Of(fit.Distribution, fit.Data).ToArray();

        // Samples, those without an estimate, then for each statistic how many have it and how many are at least as far.
        var counts = new int[2 + (2 * Statistics)];
        foreach (var indices in Enumerable.Range(from, to - from).Chunk(Math.Clamp(MostRowsInBlock / Plan.Rows, 1, 256)))
        {
            var samples = Array.ConvertAll(indices, index => Plan.Draw(fit.Distribution, key.With("samples").With(index)));
            refitter.RefitSamples(samples, key.With("refits"), indices[0], block, cancellation);
            for (var i = 0; i < samples.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                var fitted = block.Outcomes[i] != FitStatus.NoMaximum;
                var distances = (fitted ? EdfStatistics.Of(new Distribution(fit.Model, block.ParametersOf(i)), samples[i]) : EdfStatistics.Undefined).ToArray();
                (counts[0], counts[1]) = (counts[0] + 1, counts[1] + (fitted ? 0 : 1));
                for (var s = 0; s < Statistics; s++)
                {
                    counts[2 + (2 * s)] += double.IsNaN(distances[s] + observed[s]) ? 0 : 1;
                    counts[3 + (2 * s)] += distances[s] >= observed[s] - Tie ? 1 : 0;
                }
            }
        }

        idle.Enqueue(refitter);
        return StoredBytes.Write(Format, writer => Array.ForEach(counts, writer.Write7BitEncodedInt));
    }

    /// <exception cref="InvalidDataException">The batches do not cover the samples.</exception>
    public SimulatedPValues Merge(IEnumerable<byte[]> batches)
    {
        var counts = new int[2 + (2 * Statistics)];
        foreach (var batch in batches)
        {
            counts = StoredBytes.Read(batch, Format, "goodness-of-fit counts", reader => Array.ConvertAll(counts, count => count + reader.Read7BitEncodedInt()));
        }

        double PValue(int s) => counts[2 + (2 * s)] == 0 ? double.NaN : (1.0 + counts[3 + (2 * s)]) / (1.0 + counts[2 + (2 * s)]);
        return counts[0] == Samples
            ? new SimulatedPValues(new EdfStatistics(PValue(0), PValue(1), PValue(2), PValue(3), PValue(4)), Samples, counts[1])
            : throw new InvalidDataException($"The batches hold {counts[0]} samples, not {Samples}.");
    }
}
