namespace OrleansLifetime.Statistics.Reading;

/// <summary>What the user says about a file. A column is a name or a position from 1; null leaves it to be found by name.</summary>
internal sealed record ReadOptions
{
    /// <summary>As a column: the file has no such column, whatever its names suggest.</summary>
    public const string None = "none";

    /// <summary>As the time column: every number in the file is a time.</summary>
    public const string All = "all";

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

    /// <summary>Whether the user has said anything that treats the file as columns.</summary>
    public bool HasColumns => Array.Exists(Columns, column => column is not (null or None or All));

    private string?[] Columns => [Time, Status, Left, Right, Count, Entry, Group];

    public bool Names(string cell) => !Numerals.IsNumber(cell) && Array.Exists(Columns, column => cell.Equals(column?.Trim(), StringComparison.OrdinalIgnoreCase));
}
