namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>That a target has one value v, with what the data say of it. It holds all that is needed to simulate from it.</summary>
/// <param name="Target">Its place among the targets.</param>
/// <param name="Position">v, on the target's axis.</param>
/// <param name="Point">The constrained maximum θ(v), in the fit's search coordinates.</param>
/// <param name="Floor">A simulated statistic well below this decides nothing, so an upper bound of it will do.</param>
internal sealed record Hypothesis(int Target, double Position, double[] Point, Side Side, double Floor)
{
    /// <summary>The signed root of a statistic, which is nearly linear in the position.</summary>
    public static double Root(double statistic) => Math.CopySign(Math.Sqrt(Math.Abs(statistic)), statistic);

    /// <summary>
    /// The evidence against v: the deviance W, or for a bound W with the sign that is positive where v lies on the side that is bounded.
    /// </summary>
    /// <param name="sign">1 if the estimate is above v, and otherwise −1.</param>
    public static double Statistic(Side side, double freeHeight, double heldHeight, int sign)
    {
        var deviance = 2 * Math.Max(0, freeHeight - heldHeight);
        return side switch
        {
            Side.Two => deviance,
            Side.Lower => sign * deviance,
            Side.Upper => -sign * deviance,
        };
    }
}

/// <summary>The samples of a hypothesis from <paramref name="From"/> up to, but not including, <paramref name="To"/>.</summary>
internal sealed record Stage(Hypothesis Hypothesis, int From, int To);
