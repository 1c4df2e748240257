using System.Text;
using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Which function a definition's formula gives. The first three give the probabilities in closed form.</summary>
internal enum LawKind
{
    Cdf,
    Survival,
    CumulativeHazard,
    Pdf,
    Hazard,
    Quantile,

    /// <summary>The variable is a function of the inner model's.</summary>
    Transform,
}

/// <param name="Key">The key under which it is written.</param>
/// <param name="Place">The file and line, for messages.</param>
internal sealed record Formula(string Key, string Text, Syntax Syntax, string Place);

/// <summary>Fixing some parameters, perhaps at a limit, leaves the part called <paramref name="Name"/>, or no part at all if that is G.</summary>
internal sealed record Reduction(string Name, IReadOnlyList<(Parameter Parameter, double Value)> Fixed)
{
    public bool OnBoundary => Fixed.Any(entry => entry.Value == entry.Parameter.Lower || entry.Value == entry.Parameter.Upper);
}

/// <summary>One baseline, generator or combinator, built in or a user's.</summary>
internal sealed record Definition(string Name, IReadOnlyList<Parameter> Parameters, LawKind Kind, Formula Law, string Place)
{
    public const string X = "x", InnerCdf = "G", InnerSurvival = "S", Level = "u", InnerVariable = "y", Infinity = "inf";

    /// <summary>The cdf and survival of each of two inner models. A parameter of the same name hides one.</summary>
    public static IReadOnlyList<(string Cdf, string Survival)> OfTwoInnerModels { get; } = [("G1", "S1"), ("G2", "S2")];

    /// <summary>How many models go inside it.</summary>
    public int Arity { get; } =
        OfTwoInnerModels.SelectMany(names => new[] { names.Cdf, names.Survival }).Except(Parameters.Select(each => each.Name)).Any(Law.Syntax.Mentions) ? 2
        : Kind == LawKind.Transform || Law.Syntax.Mentions(InnerCdf) || Law.Syntax.Mentions(InnerSurvival) ? 1
        : 0;

    public bool IsGenerator => Arity > 0;

    /// <summary>Its probabilities come from quadrature or inversion.</summary>
    public bool IsNumerical => Kind is LawKind.Pdf or LawKind.Hazard or LawKind.Quantile;

    /// <summary>Its formula changes where some condition does.</summary>
    public bool IsPiecewise { get; } = Choice.OccursIn(Law.Syntax);

    /// <summary>A generator's quantile gives the inner model's cdf.</summary>
    public Formula? Quantile { get; init; }

    /// <summary>A transform's inverse, which gives the inner model's variable.</summary>
    public Formula? Inverse { get; init; }

    /// <summary>Null where it was not stated, until the definition is checked, and where it has <see cref="Ends"/>.</summary>
    public Support? Support { get; init; }

    /// <summary>Those of a support that is neither all the positive numbers nor the whole line.</summary>
    public (Formula Lower, Formula Upper)? Ends { get; init; }

    /// <summary>The cdf may end below 1: some units never fail.</summary>
    public bool IsDefective { get; init; }

    /// <summary>The formula is only proportional to the density.</summary>
    public bool Normalises { get; init; }

    public IReadOnlyList<Reduction> Reductions { get; init; } = [];

    public string? Source { get; init; }

    public bool IsBuiltIn { get; init; }

    /// <summary>
    /// Built in, but not since the first release. Users' files may have its name, so theirs wins, and it is compared only on request.
    /// </summary>
    public bool IsAddition { get; init; }

    /// <summary>All that affects results, as YAML that reads back to the same: comments and layout do not change a study's id.</summary>
    public string ToYaml()
    {
        static string End(double value) => double.IsFinite(value) ? NumberText.Exact(value) : value < 0 ? "-.inf" : ".inf";
        static string Mapping(IEnumerable<string> entries) => $"{{ {string.Join(", ", entries)} }}";
        static string Range(Parameter parameter) =>
            parameter.IsHalfOpen ? $"\"{parameter.RangeText}\"" : $"[{End(parameter.Lower)}, {End(parameter.Upper)}]";
        var text = new StringBuilder().Append("name: \"").Append(Name).Append("\"\nparameters: ");
        text.Append(Mapping(Parameters.Select(parameter => $"{parameter.Name}: {Range(parameter)}")));
        text.Append(Support == Models.Support.Real ? "\nsupport: real" : "");
        text.Append(Ends is var (lower, upper) ? $"\nsupport: [\"{lower.Text}\", \"{upper.Text}\"]" : "");
        text.Append(IsDefective ? "\ndefective: true" : "").Append(Normalises ? "\nnormalise: true" : "");
        foreach (var formula in new[] { Law, Quantile, Inverse }.OfType<Formula>().Distinct())
        {
            text.Append('\n').Append(formula.Key).Append(": \"").Append(formula.Text).Append('"');
        }

        if (Reductions.Count > 0)
        {
            text.Append("\nsubmodels: ").Append(Mapping(Reductions.Select(reduction =>
                $"{reduction.Name}: {Mapping(reduction.Fixed.Select(entry => $"{entry.Parameter.Name}: {End(entry.Value)}"))}")));
        }

        return text.Append('\n').ToString();
    }
}
