using OrleansLifetime.Numerics.Optimisation;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>The best point at one position of a profile, and its log-likelihood.</summary>
internal sealed record ProfilePoint(double[] Point, double Position, double Value, ClimbEnd End = ClimbEnd.Peak)
{
    public bool IsSettled => End is ClimbEnd.Peak or ClimbEnd.Level;
}

/// <summary>How the likelihood is maximised with one target held still. A position is the target on a scale where steps of order one are moderate.</summary>
internal interface IProfilePath
{
    /// <summary>Whether the target grows with the position.</summary>
    bool Increases { get; }

    /// <summary>How many extra starts are worth their cost when checking a limit against other hills.</summary>
    int ExtraStarts { get; }

    double PositionOf(double[] point);

    /// <summary>The position's gradient in the search coordinates.</summary>
    double[] Slopes(double[] point);

    /// <summary>A position of moderate values. Level ground is taken to go on for ever only once the walk is well past it.</summary>
    double Middle(double estimate);

    double TargetAt(double position);

    /// <summary>The limit to report for a side that stays open, having got as far as <paramref name="last"/>.</summary>
    /// <param name="last">The furthest point reached.</param>
    /// <param name="direction">The side, in positions.</param>
    /// <param name="blocked">The position could go no further, as opposed to the profile staying level.</param>
    double OpenLimit(ProfilePoint last, int direction, bool blocked);

    /// <summary>Climbs from each start to the best point at, or near, a position.</summary>
    /// <param name="starts">At most sixteen.</param>
    /// <param name="goal">The position.</param>
    /// <param name="reach">The length of the step being taken: the point found is much nearer to the goal than that, if it can be.</param>
    ProfilePoint[] Climb(IReadOnlyList<double[]> starts, double goal, double reach);
}
