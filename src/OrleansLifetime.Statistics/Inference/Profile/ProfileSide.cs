using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Inference.Profile;

/// <summary>One side of a profile, as far as it was walked.</summary>
/// <param name="Limit">Where the furthest walk ended.</param>
internal sealed record ProfileSide(Limit Limit, IReadOnlyList<ProfileWalk> Walks)
{
    /// <summary>Whether the limit is where the support meets the sample, so that no value lies beyond it.</summary>
    public bool EndsAtData { get; init; }

    /// <summary>Whether the region also holds the very end of the range, to which no walk led: the target may jump there.</summary>
    public bool SkipsEnd { get; init; }
}
