namespace OrleansLifetime.Statistics.Reading;

/// <summary>The order of day, month and year in a date such as 01/02/03.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <param name="WorkbookBytes">Of a workbook once it is unpacked, which may be a thousand times its file.</param>
/// <param name="SampleLength">Of the first lines of a text, which are split in several ways to find its layout.</param>
internal sealed record ReadLimits(int Rows = 50_000_000, long WorkbookBytes = long.MaxValue, long SampleLength = long.MaxValue);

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

    /// <summary>Whether a censored unit lies below its value, as under a limit of detection.</summary>
    public bool CensoredLeft { get; init; }

    /// <summary>The times of units still running, where they stand beside those of the failures.</summary>
    public string? Suspensions { get; init; }

    /// <summary>The column whose &lt; and &gt; mark the times.</summary>
    public string? Marks { get; init; }

    public string? Left { get; init; }

    public string? Right { get; init; }

    public string? Count { get; init; }

    public string? Weight { get; init; }

    public string? Entry { get; init; }

    public string? SeenBy { get; init; }

    public string? Group { get; init; }

    /// <summary>They are taken for nothing else.</summary>
    public IReadOnlyList<CovariateColumn> Covariates { get; init; } = [];

    /// <summary>Whether a row with a missing covariate is left out, and not refused.</summary>
    public bool DropsMissing { get; init; }

    /// <summary>The dates from which ages are counted.</summary>
    public string? From { get; init; }

    public string? To { get; init; }

    /// <summary>The date at which units with no <see cref="To"/> were still running, as the user wrote it.</summary>
    public string? AsOf { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The unit that all times are brought to.</summary>
    public TimeUnit? Unit { get; init; }

    public bool IsNevadaChart { get; init; }

    public string? Sheet { get; init; }

    /// <summary>'.' or ',', for files whose numbers could be read either way.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>A server takes less than one's own machine.</summary>
    public ReadLimits Limits { get; init; } = new();

    /// <summary>Shown the heading and the first rows, whatever they turn out to mean.</summary>
    public Action<SourceTable>? Opened { get; init; }

    /// <summary>Whether the user has said anything that treats the file as columns.</summary>
    public bool HasColumns => Array.Exists(Columns, column => column is not (null or None or All));

    /// <summary>Whether the user, and not a name or a guess, chose where the times are.</summary>
    public bool NamesTimes => (Time ?? Left ?? Right ?? From) is not null;

    private string?[] Columns =>
        [Time, Status, Marks, Suspensions, Left, Right, Count, Weight, Entry, SeenBy, Group, From, To, .. Covariates.Select(column => column.Name)];

    public bool Names(string cell) =>
        !Numerals.IsNumber(cell)
            && Array.Exists(Columns, column => cell.Equals(column?.Trim(), StringComparison.OrdinalIgnoreCase));
}
