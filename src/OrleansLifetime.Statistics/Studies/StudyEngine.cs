using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>Computes a study's replicas. Every result is a thread-safe, pure function of the specification and the arguments.</summary>
internal sealed class StudyEngine(StudySpecification study)
{
    // A plan can be as long as its sample. For a large one, making it again costs little beside the fit.
    private const int LargestPlanKept = 200;

    private readonly SamplingPlan?[] plans = new SamplingPlan?[study.Cells.Count];

    /// <summary>Draws the replica's sample. From here on it is analysed as any real one is.</summary>
    public AnalysisRequest RequestFor(int cell, int replica)
    {
        var (truth, size) = (study.Settings[study.Cells[cell].Setting].Distribution, study.Cells[cell].SampleSize);
        var plan = plans[cell] ?? study.Censoring?.PlanFor(size, truth) ?? new FixedEndPlan(size);
        plans[cell] = size <= LargestPlanKept ? plan : null;
        var key = RandomKey.FromSeed(study.Seed).With(cell).With(replica);
        return new AnalysisRequest(study.Fitted, plan.Draw(truth, key.With("sample")), study.FitOptions, study.Intervals, key) { Design = plan };
    }

    public ReplicaResult RunReplica(int cell, int replica, CancellationToken cancellation) =>
        ReplicaResult.Of(cell, replica, Replay(cell, replica, cancellation));

    /// <summary>Refits a replica's outer resamples from <paramref name="outerFrom"/> up to, but not including, <paramref name="outerTo"/>.</summary>
    public (byte[] Bytes, long Fits) RunBatch(int cell, int replica, int outerFrom, int outerTo, CancellationToken cancellation)
    {
        var request = RequestFor(cell, replica);
        var bootstrapper = request.BootstrapOf(new Analyser(null, cancellation).Fit(request));
        var batch = bootstrapper?.Refit(outerFrom, outerTo, null, cancellation) ?? new OuterBatch(outerFrom, [[]], default, 0);
        return (batch.ToBytes(), batch.Refits.Refits);
    }

    /// <summary>Gives the bits of <see cref="RunReplica"/> from batches that cover the outer resamples in order.</summary>
    public ReplicaResult Finish(int cell, int replica, IEnumerable<byte[]> batches, CancellationToken cancellation) =>
        ReplicaResult.Of(cell, replica, new Analyser((_, _) => batches, cancellation).Run(RequestFor(cell, replica)));

    /// <summary>The whole analysis of a replica, of which a study keeps only a part.</summary>
    /// <exception cref="InputException">The study has no such cell or replica.</exception>
    public AnalysisResult Replay(int cell, int replica, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return cell >= 0 && cell < study.Cells.Count && replica >= 0 && replica < study.Replicas
            ? new Analyser(null, cancellation).Run(RequestFor(cell, replica))
            : throw new InputException(
                $"The study has no replica {replica} of cell {cell}. Its cells are 0 to {study.Cells.Count - 1}, each with replicas 0 to {study.Replicas - 1}.");
    }
}
