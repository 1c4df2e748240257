namespace OrleansLifetime.Statistics.Data.Reading;

/// <summary>What the user says about a file. A column is a name or a position from 1; null leaves it to be found by name.</summary>
internal sealed record ReadOptions
{
    public string? Time { get; init; }

    public string? Status { get; init; }

    /// <summary>The statuses that mean a failure; every other one means that the unit was still running.</summary>
    public IReadOnlyList<string> Failed { get; init; } = [];

    public string? Left { get; init; }

    public string? Right { get; init; }

    public string? Count { get; init; }

    public string? Entry { get; init; }

    public string? Group { get; init; }

    public string? Sheet { get; init; }

    /// <summary>'.' or ',', for files whose numbers could be read either way.</summary>
    public char? DecimalMark { get; init; }
}
