namespace OrleansLifetime.Statistics.Inference;

/// <summary>What one end of an interval is.</summary>
internal enum LimitKind
{
    Number,

    /// <summary>The limit does not exist: the data rule out nothing on this side. The value is the end of the range.</summary>
    Open,

    /// <summary>The user's bounds set it, not the data.</summary>
    OnBound,

    /// <summary>The search or the doubles gave out first. The value is the furthest one known to lie inside.</summary>
    Unresolved,
}

/// <summary>One end of an interval.</summary>
internal readonly record struct Limit(double Value, LimitKind Kind = LimitKind.Number, LimitDoubts Doubts = LimitDoubts.None)
{
    /// <summary>The data rule out nothing on this side, as far as the range or the user's bounds go.</summary>
    public bool IsOpen => Kind is LimitKind.Open or LimitKind.OnBound;

    public Limit Doubting(LimitDoubts doubts, bool applies = true) => applies ? this with { Doubts = Doubts | doubts } : this;
}
