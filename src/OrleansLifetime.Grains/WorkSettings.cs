namespace OrleansLifetime.Grains;

/// <summary>How much work one silo does, and how much it lets in.</summary>
internal sealed record WorkSettings
{
    /// <summary>Two thousand times the NHG paper's design.</summary>
    public const long DefaultMaxFits = 10_000_000_000_000;
    public const int DefaultMaxQueuedStudies = 100;
    public const int DefaultMaxStoredStudies = 10_000;

    /// <summary>Bounds a study's storage, as the fits bound its time: about 20 GB with three targets and two methods.</summary>
    public const long DefaultMaxReplicas = 100_000_000;

    public const int DefaultMaxQueuedCalls = 100;

    /// <summary>The requests and answers of fits and comparisons, before they are compressed.</summary>
    public const long MaxStoredCallBytes = 512 << 20;

    /// <summary>How long a fit or a comparison may stay unfinished.</summary>
    public static TimeSpan CallLife => TimeSpan.FromDays(1);

    /// <summary>Compute threads. A silo with none serves requests and coordinates.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>False for a console that only looks at its studies or edits their list.</summary>
    public bool RunsStudies { get; init; } = true;

    public int NumericsVersion { get; init; } = Numerics.NumericsVersion.Current;

    /// <summary>The heap: in a container, three quarters of its limit.</summary>
    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>False for the console's own silo, which tries any study and may run out of memory.</summary>
    public bool RefusesLargeUnits { get; init; } = true;

    public long MaxFits { get; init; } = DefaultMaxFits;

    public long MaxReplicas { get; init; } = DefaultMaxReplicas;

    public int MaxQueuedStudies { get; init; } = DefaultMaxQueuedStudies;

    public int MaxStoredStudies { get; init; } = DefaultMaxStoredStudies;

    /// <summary>Unfinished fits and comparisons.</summary>
    public int MaxQueuedCalls { get; init; } = DefaultMaxQueuedCalls;

    /// <summary>Past this the oldest answers are deleted.</summary>
    public int MaxStoredCalls { get; init; } = 2000;

    public TimeSpan AnswerLife { get; init; } = TimeSpan.FromHours(1);
}
