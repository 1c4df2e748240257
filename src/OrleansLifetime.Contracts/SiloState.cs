namespace OrleansLifetime.Contracts;

/// <summary>One silo, as it describes itself.</summary>
[GenerateSerializer, Immutable, Alias("silo-state")]
internal sealed record SiloState
{
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>Address, port and generation: new with every start.</summary>
    [Id(1)]
    public required string Address { get; init; }

    [Id(2)]
    public required int Workers { get; init; }

    [Id(3)]
    public required int BusyWorkers { get; init; }

    /// <summary>Samples fitted since the silo started.</summary>
    [Id(4)]
    public required long Fits { get; init; }

    [Id(5)]
    public required int NumericsVersion { get; init; }

    /// <summary>The silo is finishing what it holds, and takes no more.</summary>
    [Id(6)]
    public required bool Leaving { get; init; }

    [Id(7)]
    public required DateTimeOffset StartedAt { get; init; }
}
