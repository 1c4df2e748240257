using System.Text;
using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Which function a definition's formula gives.</summary>
internal enum LawKind
{
    Cdf,
    Survival,
    CumulativeHazard,
}

/// <param name="Key">The key under which it is written.</param>
/// <param name="Place">The file and line, for messages.</param>
internal sealed record Formula(string Key, string Text, Syntax Syntax, string Place);

/// <summary>Fixing some parameters, perhaps at a limit, leaves the part called <paramref name="Name"/>, or no part at all if that is G.</summary>
internal sealed record Reduction(string Name, IReadOnlyList<(Parameter Parameter, double Value)> Fixed)
{
    public bool OnBoundary => Fixed.Any(entry => entry.Value == entry.Parameter.Lower || entry.Value == entry.Parameter.Upper);
}

/// <summary>One baseline or generator, built in or a user's.</summary>
internal sealed record Definition(string Name, IReadOnlyList<Parameter> Parameters, LawKind Kind, Formula Law, string Place)
{
    public const string X = "x", InnerCdf = "G", InnerSurvival = "S", Level = "u";

    public bool IsGenerator { get; } = Law.Syntax.Mentions(InnerCdf) || Law.Syntax.Mentions(InnerSurvival);

    /// <summary>A generator's quantile gives the inner model's cdf.</summary>
    public Formula? Quantile { get; init; }

    /// <summary>Null where it was not stated, until the definition is checked.</summary>
    public Support? Support { get; init; }

    public IReadOnlyList<Reduction> Reductions { get; init; } = [];

    public string? Source { get; init; }

    public bool IsBuiltIn { get; init; }

    /// <summary>All that affects results, as YAML that reads back to the same: comments and layout do not change a study's id.</summary>
    public string ToYaml()
    {
        static string End(double value) => double.IsFinite(value) ? NumberText.Exact(value) : value < 0 ? "-.inf" : ".inf";
        static string Mapping(IEnumerable<string> entries) => $"{{ {string.Join(", ", entries)} }}";

        var text = new StringBuilder().Append("name: \"").Append(Name).Append("\"\nparameters: ");
        text.Append(Mapping(Parameters.Select(parameter => $"{parameter.Name}: [{End(parameter.Lower)}, {End(parameter.Upper)}]")));
        text.Append(Support == Models.Support.Real ? "\nsupport: real" : "");
        foreach (var formula in new[] { Law, Quantile }.OfType<Formula>())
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
