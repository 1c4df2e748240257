namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>Whether refits start from seeds that they share, or each from a swarm of its own.</summary>
internal enum RefitMode
{
    Seeded,
    Swarm,
}
