namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Reasons to doubt one interval. The values are stored, so they never change.</summary>
[Flags]
internal enum LimitDoubts : byte
{
    None = 0,

    /// <summary>A limit is the smallest or largest resample, because the level asked for lies beyond them.</summary>
    ExtremeResample = 1,

    /// <summary>A limit is a bound of the search box, so the box set it and not the data.</summary>
    OnSearchBox = 2,

    /// <summary>BCa's bias or acceleration is undefined, and these are the percentile limits.</summary>
    PercentileInstead = 4,

    /// <summary>Some outer resamples lack an estimate, or the standard error that the method needs.</summary>
    ResamplesLeftOut = 8,
}

/// <summary>One interval. An open side is infinite; both limits are NaN where the method gives none.</summary>
internal readonly record struct Limits(double Lower, double Upper, LimitDoubts Doubts = LimitDoubts.None)
{
    public static Limits Undefined => new(double.NaN, double.NaN);

    public bool IsDefined => !double.IsNaN(Lower) && !double.IsNaN(Upper);

    /// <summary>Null where there is no interval, or no true value.</summary>
    public bool? Covers(double truth) => IsDefined && !double.IsNaN(truth) ? Lower <= truth && truth <= Upper : null;
}
