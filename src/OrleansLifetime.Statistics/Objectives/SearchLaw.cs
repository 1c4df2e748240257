using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>A model as the optimisers see it: its formulas in the time <see cref="X"/>, the search coordinates and some constants.</summary>
/// <param name="Coordinates">The variables that are searched.</param>
/// <param name="Constants">Variables that stay put during a fit, such as fixed parameters. They are inputs, so new values compile nothing.</param>
/// <param name="Start">Where the support begins: zero or negative infinity.</param>
internal sealed record SearchLaw(IReadOnlyList<Expr> Coordinates, IReadOnlyList<Expr> Constants, Expr LogPdf, Expr LogCdf, Expr LogSurvival, double Start)
{
    public static Expr X { get; } = Expr.Variable("x");

    /// <summary>The variables of a regression, which like the time are given for each row.</summary>
    public IReadOnlyList<Expr> Covariates { get; init; } = [];

    /// <summary>Whose objective is searched.</summary>
    public Estimator Estimator { get; init; }

    /// <summary>For an estimator that ranks the times, its rows and their one kind of term.</summary>
    public (Ranking Ranking, Expr Term)? Ranked { get; init; }

    /// <summary>Whether a row's term is a smooth function of its own times and nothing else, and so can be interpolated.</summary>
    public bool HasTermsOfTimeAlone => Estimator == Estimator.Mle && Covariates.Count == 0;

    public SearchLaw OfLikelihood => this with { Estimator = Estimator.Mle, Ranked = null };

    /// <summary>The kind of term that most rows of a complete sample give.</summary>
    public TermKind UsualKind => Ranked is not null ? TermKind.Ranked : Estimator == Estimator.Mps ? TermKind.Interval : TermKind.Density;

    /// <summary>The rows whose terms add up to the objective of a sample.</summary>
    public LifetimeData Rows(LifetimeData data) => Ranked?.Ranking.Rows(data) ?? (Estimator == Estimator.Mps ? Spacings.Rows(data) : data);
}
