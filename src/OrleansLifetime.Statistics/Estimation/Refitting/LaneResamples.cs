using System.Numerics;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>A numbered set of resamples in a form that the lanes can take.</summary>
internal abstract class LaneResamples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected LaneResamples(RefitSpace problem) => Likelihood.Reset(problem.Dimension, problem.Space.Constants);

    public LaneLikelihood<T> Likelihood { get; } = new();

    /// <summary>Whether its sums are those of a few nodes, which are accurate only near the seeds.</summary>
    public bool Interpolates { get; protected init; }

    /// <summary>Whether the scores' levels are in doubt, so that only their differences may rule out a basin.</summary>
    public bool HasRoughScores { get; protected init; }

    /// <summary>Called before the first <see cref="Load"/> of a set.</summary>
    public virtual void Prepare()
    {
    }

    public abstract void Load(int index, int lane);

    /// <summary>Ranks the seeds for the resamples that will be loaded next, in this order.</summary>
    public abstract void Score(ReadOnlySpan<int> indices, Span<Shortlist> shortlists);

    /// <summary>How rough the lane's last evaluation was: up to one, it is accurate enough for a refit.</summary>
    public virtual double Roughness(int lane) => 0;
}
