using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>A numbered set of resamples in a form that the lanes can take.</summary>
internal abstract class LaneResamples
{
    protected LaneResamples(RefitProblem problem) => Likelihood.Reset(problem.Dimension, problem.Space.Constants);

    public LaneLikelihood Likelihood { get; } = new();

    /// <summary>The seeds that <see cref="Score"/> ranks.</summary>
    public abstract Seeds Seeds { get; }

    public abstract void Load(int index, int lane);

    /// <summary>Ranks the seeds for the resample loaded last.</summary>
    public abstract Shortlist Score();

    /// <summary>How rough the lane's last evaluation was: up to one, it is accurate enough for a refit.</summary>
    public virtual double Roughness(int lane) => 0;
}
