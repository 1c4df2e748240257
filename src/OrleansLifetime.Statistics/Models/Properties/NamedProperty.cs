using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models.Properties;

/// <summary>A property of a distribution that can be asked for by name.</summary>
/// <param name="Compute">Gives a number or a text.</param>
internal sealed record NamedProperty(string Name, string[] Arguments, string Meaning, Func<PropertyQuery, object> Compute)
{
    private const string StressStrength = "stress-strength";

    public static IReadOnlyList<NamedProperty> All { get; } =
    [
        new("mean", [], "E[X]", query => query.Law.Mean),
        new("variance", [], "E[(X - mean)^2]", query => query.Law.Variance),
        new("skewness", [], "the third standardised moment", query => query.Law.Skewness),
        new("kurtosis", [], "the fourth standardised moment, less 3", query => query.Law.Kurtosis),
        new("raw-moment", ["r"], "E[X^r]", query => query.Law.RawMoment(query.Order())),
        new("incomplete-moment", ["r", "upTo"], "E[X^r; X <= upTo]", query => Moments.About(query.Law, query.Order(), 0, query["upTo"])),
        new("mgf", ["s"], "E[exp(s X)]", query => GeneratingFunction(query.Law, query["s"])),
        new("mean-deviation-mean", [], "E|X - mean|", query => MeanDeviation(query.Law, query.Law.Mean)),
        new("mean-deviation-median", [], "E|X - median|", query => MeanDeviation(query.Law, query.Law.Median)),
        new("mean-residual-life", ["x"], "E[X - x], given X > x", query => MeanResidualLife(query.Law, query["x"])),
        new("rmst", ["t"], "the integral of the survival from 0 to t", query => Moments.RestrictedMean(query.Law, query.Positive("t"))),
        new("entropy", [], "E[-log f(X)]", query => query.Law.Entropy),
        new("renyi", ["order"], "log(E[f(X)^(order - 1)]) / (1 - order)", query => Moments.RenyiEntropy(query.Law, query.Positive("order"))),
        new("lorenz", ["p"], "E[X; X <= quantile(p)] / mean", query => Moments.Lorenz(query.Lifetimes(), query.Share("p"))),
        new("bonferroni", ["p"], "lorenz(p) / p", query => Moments.Lorenz(query.Lifetimes(), query.Share("p")) / query["p"]),
        new("order-statistic-pdf", ["i", "n", "x"], "the density at x of the i-th smallest of n", query => query.OrderStatistic().Density(query["x"])),
        new("order-statistic-mean", ["i", "n"], "the mean of the i-th smallest of n", query => query.OrderStatistic().Mean()),
        new(StressStrength, [], "P(X > Y), for an independent Y from --versus", query => Exceeds(query.Law, query.Versus!)),
        new("hazard-shape", [], "how the hazard rises and falls", query => Shapes.HazardShape(query.Law)),
        new("mixture-weight", ["m"], "weight m, from 0, of an elg or geometric mixture", query => SeriesExpansions.MixtureWeight(query.Law, query.Whole("m", 0, SeriesExpansions.MaxIndex))),
        new("stirling-polynomial", ["n", "x"], "Ward's polynomial of degree n, behind the elg weights", query => SeriesExpansions.StirlingPolynomial(query.Whole("n", 0, SeriesExpansions.MaxDegree), query["x"])),
    ];

    public static NamedProperty Find(string name) => All.FirstOrDefault(property => property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no property '{name}'. {Spelling.Suggest(name, All.Select(property => property.Name))}");

    public object Of(Distribution law, IReadOnlyDictionary<string, double> arguments, Distribution? versus = null)
    {
        if (arguments.Keys.FirstOrDefault(name => !Arguments.Contains(name)) is { } unknown)
        {
            throw new InputException($"{Name} has no argument '{unknown}'. {(Arguments.Length == 0 ? "It takes none." : Spelling.Suggest(unknown, Arguments))}");
        }

        if (Array.Find(Arguments, name => !arguments.TryGetValue(name, out var value) || !double.IsFinite(value)) is { } missing)
        {
            throw new InputException($"{Name}, which is {Meaning}, needs a finite {missing}. Add --arg {missing}=VALUE.");
        }

        return (Name == StressStrength) == (versus is not null)
            ? Compute(new PropertyQuery(law, arguments, versus))
            : throw new InputException(versus is null ? $"{Name} needs the law of the stress. Add --versus MODEL and --versus-param." : $"Only {StressStrength} takes --versus. Remove it.");
    }

    private static double GeneratingFunction(Distribution law, double s) => s == 0 ? 1 : Portable.Exp(Expectation.Log(law, point => s * point.X));

    private static double MeanDeviation(Distribution law, double centre) => double.IsFinite(centre) ? Portable.Exp(Moments.LogAbsolute(law, 1, centre)) : Math.Abs(centre);

    private static double MeanResidualLife(Distribution law, double x) => x >= law.Maximum && law.ShareNeverFailing == 0 ? double.NaN :
        Portable.Exp(Expectation.Log(law, point => Portable.Log(point.X - x), from: x) - law.SurvivalLn(x));

    private static double Exceeds(Distribution strength, Distribution stress) =>
        Math.Min(1, Portable.Exp(Expectation.Log(strength, point => stress.CumulativeDistributionLn(point.X), from: stress.Minimum, landmarks: Expectation.Landmarks(stress))));
}

/// <summary>A distribution with the arguments of a <see cref="NamedProperty"/>.</summary>
internal sealed record PropertyQuery(Distribution Law, IReadOnlyDictionary<string, double> Arguments, Distribution? Versus)
{
    private const int MaxSampleSize = 1_000_000;

    public double this[string name] => Arguments[name];

    public int Whole(string name, int lowest, int highest) => this[name] is var value && double.IsInteger(value) && value >= lowest && value <= highest
        ? (int)value
        : throw new InputException($"{name} is {NumberText.Exact(this[name])}, but must be a whole number from {lowest} to {highest}.");

    public double Positive(string name) => this[name] > 0
        ? this[name]
        : throw new InputException($"{name} is {NumberText.Exact(this[name])}, but must be above 0.");

    public double Share(string name) => this[name] is >= 0 and <= 1
        ? this[name]
        : throw new InputException($"{name} is {NumberText.Exact(this[name])}, but must be from 0 to 1.");

    public Distribution Lifetimes() => Law.Minimum >= 0
        ? Law
        : throw new InputException($"{Law} gives negative values, so it has no Lorenz or Bonferroni curve.");

    /// <summary>Negative values have only whole powers.</summary>
    public double Order() => Law.Minimum < 0 ? Whole("r", 0, 1000) : this["r"];

    public OrderStatistic OrderStatistic() => new(Law, Whole("i", 1, Whole("n", 1, MaxSampleSize)), Whole("n", 1, MaxSampleSize));
}
