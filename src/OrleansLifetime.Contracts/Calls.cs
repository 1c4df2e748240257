using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Contracts;

/// <summary>A fit or a comparison that was posted, and found to have no mistake.</summary>
/// <param name="Route">"fits" or "comparisons".</param>
/// <param name="Json">The request as it came.</param>
/// <param name="RoughBytes">The memory that it needs.</param>
[GenerateSerializer, Immutable, Alias("call-order")]
internal sealed record CallOrder([property: Id(0)] string Route, [property: Id(1)] byte[] Json, [property: Id(2)] long RoughBytes);

/// <summary>Where a call stands.</summary>
[GenerateSerializer, Immutable, Alias("call-standing")]
internal sealed record CallStanding([property: Id(0)] string Route, [property: Id(1)] StudyStatus Status)
{
    [Id(2)]
    public Tally Progress { get; init; } = new(0, 0);

    /// <summary>What the progress counts; null before there is any.</summary>
    [Id(3)]
    public string? Unit { get; init; }

    [Id(4)]
    public string? Error { get; init; }
}

/// <summary>What the list of calls wants done.</summary>
/// <param name="Surplus">Too old, or too many: to be deleted.</param>
/// <param name="Unfinished">To be asked after, which sets them going if their silo was lost.</param>
[GenerateSerializer, Immutable, Alias("call-chores")]
internal sealed record CallChores([property: Id(0)] string[] Surplus, [property: Id(1)] string[] Unfinished);

/// <summary>Owns one fit or comparison, and computes it on its own silo. The key is its id.</summary>
[Alias("call")]
internal interface ICallGrain : IGrainWithStringKey
{
    [Alias("submit")]
    Task<CallStanding> Submit(CallOrder order);

    /// <returns>Null when there is no such call.</returns>
    [Alias("standing")]
    Task<CallStanding?> GetStanding();

    /// <returns>A completed call's state as JSON; null if it has been deleted.</returns>
    [Alias("answer")]
    Task<byte[]?> GetAnswer();

    [Alias("delete")]
    Task Delete();
}

/// <summary>Limits the number, size and age of the calls that are stored. The key is 0.</summary>
[Alias("call-list")]
internal interface ICallListGrain : IGrainWithIntegerKey
{
    /// <summary>Counts the call as unfinished, unless that passes a limit.</summary>
    [Alias("admit")]
    Task<CallChores> Admit(string id, long bytes);

    /// <summary>Counts it as ended, with what its answer takes.</summary>
    [Alias("settle")]
    Task Settle(string id, long bytes);

    [Alias("remove")]
    Task Remove(string id);

    [Alias("chores")]
    Task<CallChores> GetChores();
}
