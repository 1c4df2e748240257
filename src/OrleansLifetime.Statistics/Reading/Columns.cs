namespace OrleansLifetime.Statistics.Reading;

/// <summary>
/// Which column holds what; null where there is none. In the end there is either a time, or both a left and a right.
/// </summary>
internal sealed record Columns
{
    /// <summary>With <see cref="From"/>, the times and the ends of intervals are dates.</summary>
    public int? Time { get; init; }

    /// <summary>No option and no name chose the time.</summary>
    public bool TimeIsGuess { get; init; }

    public int? From { get; init; }

    public int? Left { get; init; }

    public int? Right { get; init; }

    public int? Status { get; init; }

    /// <summary>A column of &lt;, &gt; and =.</summary>
    public int? Marks { get; init; }

    public int? Suspensions { get; init; }

    public int? Count { get; init; }

    public int? Weight { get; init; }

    public int? Entry { get; init; }

    public int? SeenBy { get; init; }

    public int? Group { get; init; }

    public int[] Covariates { get; init; } = [];

    public bool HasTimes => (Time ?? Left) is not null;

    public (string Role, int? Column)[] Roles =>
    [
        ("the start", From), (From is null ? "time" : "the end", Time), ("left", Left), ("right", Right),
            ("status", Status), ("marks", Marks),
        ("suspensions", Suspensions), ("count", Count), ("weight", Weight), ("entry", Entry), ("seen-by", SeenBy),
            ("group", Group),
            .. Covariates.Select(column => ("covariates", (int?)column)),
    ];

    /// <summary>All that hold ages of the units.</summary>
    public int[] Times => [.. new[] { Time, Left, Right, Suspensions, Entry, SeenBy }.OfType<int>()];

    public int[] Unused(SourceTable table) =>
        [.. Enumerable.Range(0, table.Width).Except(Roles.Select(role => role.Column ?? -1))];
}
