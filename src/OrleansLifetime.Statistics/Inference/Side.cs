namespace OrleansLifetime.Statistics.Inference;

/// <summary>Which limits an interval has. A one-sided interval runs to the end of the target's range on its other side.</summary>
internal enum Side
{
    Two,

    /// <summary>A lower confidence bound.</summary>
    Lower,

    /// <summary>An upper confidence bound.</summary>
    Upper,
}

internal static class Sides
{
    /// <summary>The probability left beyond each limit.</summary>
    public static double Tail(this Side side, double level) => side == Side.Two ? (1 - level) / 2 : 1 - level;
}
