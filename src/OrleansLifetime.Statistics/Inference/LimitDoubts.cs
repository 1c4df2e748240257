namespace OrleansLifetime.Statistics.Inference;

/// <summary>Reasons to doubt a limit. The values are stored, so they never change.</summary>
[Flags]
internal enum LimitDoubts : byte
{
    None = 0,

    /// <summary>It is the smallest or largest resample, because the level asked for lies beyond them.</summary>
    ExtremeResample = 1,

    /// <summary>It is a refit on a bound of the search box, so the box set it and not the data.</summary>
    OnSearchBox = 2,

    /// <summary>BCa's bias or acceleration is undefined, and this is the percentile limit.</summary>
    PercentileInstead = 4,

    /// <summary>Some outer resamples lack an estimate, or the standard error that the method needs.</summary>
    ResamplesLeftOut = 8,

    /// <summary>Some resamples, outer or inner, had nothing but a spike.</summary>
    SpikesLeftOut = 16,

    LowerUnresolved = 32,
    UpperUnresolved = 64,
    Unresolved = LowerUnresolved | UpperUnresolved,
}
