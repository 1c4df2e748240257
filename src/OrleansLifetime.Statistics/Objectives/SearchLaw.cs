using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>A model as the optimisers see it: its formulas in the time <see cref="X"/>, the search coordinates and some constants.</summary>
/// <param name="Coordinates">The variables that are searched.</param>
/// <param name="Constants">Variables that stay put during a fit, such as fixed parameters. They are inputs, so new values compile nothing.</param>
/// <param name="Start">Where the support begins: zero or negative infinity.</param>
internal sealed record SearchLaw(IReadOnlyList<Expr> Coordinates, IReadOnlyList<Expr> Constants, Expr LogPdf, Expr LogCdf, Expr LogSurvival, double Start)
{
    public static Expr X { get; } = Expr.Variable("x");
}
