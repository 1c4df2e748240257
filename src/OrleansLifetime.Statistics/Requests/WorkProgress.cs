using System.Text.Json.Serialization;

namespace OrleansLifetime;

/// <summary>How far the present stage of some work has come. The next stage counts from 0 again.</summary>
/// <param name="Done">What is finished.</param>
/// <param name="Total">All that the stage has; a calibration's is a guess.</param>
/// <param name="Unit">What is counted, in the plural: "resamples".</param>
public sealed record WorkProgress(long Done, long Total, string Unit)
{
    /// <summary>The pace, such as "2,000 fits/s".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }

    /// <summary>Where it is known better than the pace so far tells.</summary>
    internal TimeSpan? TimeLeft { get; init; }
}
