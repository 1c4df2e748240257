using System.Text.RegularExpressions;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <summary>A column, a function of columns, or a column taken as a category.</summary>
/// <param name="Text">As it was written, without spaces.</param>
/// <param name="Names">The column that each name in the syntax stands for.</param>
internal sealed record Predictor(string Text, Syntax Syntax, IReadOnlyDictionary<string, string> Names, bool IsFactor);

/// <summary>WHAT ~ TERMS, in the notation of Wilkinson and Rogers (1973) as R has it. A term is a product of predictors.</summary>
internal sealed partial class RegressionFormula
{
    public const string Time = "time", Hazard = "hazard";

    private const string Example = "'time ~ log(volts) + batch'";
    private const int MostTerms = 64;

    private readonly string source;

    private RegressionFormula(string text)
    {
        source = text;
        if (text.Split('~', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } what, { Length: > 0 } terms] || text.Length > FormulaParser.MaxLength)
        {
            throw Fault($"it is not of the form WHAT ~ TERMS, as in {Example}");
        }

        (What, Text) = (what, $"{what} ~ {terms}");
        Terms = [.. Sum(terms).OrderBy(term => term.Length)];
    }

    /// <summary>The time, the hazard or a parameter.</summary>
    public string What { get; }

    public string Text { get; }

    /// <summary>Main effects first.</summary>
    public IReadOnlyList<Predictor[]> Terms { get; }

    /// <exception cref="InputException">Names the formula and its fault.</exception>
    public static List<RegressionFormula> Parse(IEnumerable<string> texts)
    {
        List<RegressionFormula> formulas = [.. texts.Select(text => new RegressionFormula(text))];
        return formulas.GroupBy(formula => formula.What).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InputException($"{twice.Key} has two regressions. Join their terms with +.")
            : formulas;
    }

    /// <summary>All that the formulas name, in order of first mention.</summary>
    public static List<CovariateColumn> ColumnsOf(IEnumerable<RegressionFormula> formulas) =>
    [
        .. formulas.SelectMany(formula => formula.Terms).SelectMany(term => term)
            .SelectMany(predictor => predictor.Names.Values.Select(name => (Name: name, predictor.IsFactor)))
            .GroupBy(use => use.Name, StringComparer.OrdinalIgnoreCase)
            .Select(uses => new CovariateColumn(uses.Key, uses.All(use => use.IsFactor))),
    ];

    private static string KeyOf(IEnumerable<Predictor> term) => string.Join(':', term.Select(predictor => predictor.Text).Order(StringComparer.Ordinal));

    /// <summary>A name in backquotes, or a plain one that is not followed by a bracket. Numbers are matched so that their exponents are passed over.</summary>
    [GeneratedRegex(@"[0-9.]+(?:[eE][-+]?[0-9]+)?|`(?<name>[^`]+)`|(?>(?<name>\p{L}[\p{L}\p{N}_.]*))(?!\s*\()|\p{L}[\p{L}\p{N}_.]*")]
    private static partial Regex Tokens();

    /// <summary>The parts between those signs that stand outside brackets and backquotes.</summary>
    private static List<string> Split(string text, char sign)
    {
        var (parts, start, depth, isQuoted) = (new List<string>(), 0, 0, false);
        for (var i = 0; i < text.Length; i++)
        {
            isQuoted ^= text[i] == '`';
            depth += isQuoted ? 0 : text[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (text[i] == sign && depth == 0 && !isQuoted)
            {
                parts.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        return [.. parts, text[start..].Trim()];
    }

    private static IEnumerable<Predictor[]> Products(List<Predictor[]> first, List<Predictor[]> second) =>
        from b in second
        from a in first
        select a.Concat(b).DistinctBy(predictor => predictor.Text).ToArray();

    private InputException Fault(string cause) => new($"The regression '{source}' cannot be read: {cause}.");

    private List<Predictor[]> Distinct(IEnumerable<Predictor[]> terms) => terms.DistinctBy(KeyOf).ToList() is { Count: <= MostTerms } few
        ? few
        : throw Fault($"it has more than {MostTerms} terms");

    private List<Predictor[]> Sum(string text) => Distinct(Split(text, '+').SelectMany(Crossing));

    private List<Predictor[]> Crossing(string text) => Split(text, '*').Select(Interaction).Aggregate((a, b) => Distinct([.. a, .. b, .. Products(a, b)]));

    private List<Predictor[]> Interaction(string text) => Split(text, ':').Select(Operand).Aggregate((a, b) => Distinct(Products(a, b)));

    private List<Predictor[]> Operand(string text)
    {
        if (text.Length == 0 || "-/^".Any(sign => Split(text, sign).Count > 1))
        {
            throw Fault(text.Length == 0 ? "a term is missing beside one of its signs" : $"arithmetic in a term goes inside I(), as in I({text})");
        }

        return text is ['(', .. var inner, ')'] ? Sum(inner) : [[PredictorOf(text)]];
    }

    private Predictor PredictorOf(string text)
    {
        var names = new OrderedDictionary<string, string>();
        string Placeholder(Match token) => token.Groups["name"] is { Success: true, Value: var name } && name != "pi"
            ? names.TryAdd($"v{names.Count}", name) ? names.GetAt(names.Count - 1).Key : name
            : token.Value;
        Syntax syntax;
        try
        {
            syntax = FormulaParser.Parse(Tokens().Replace(text, Placeholder));
        }
        catch (FormulaException error)
        {
            throw Fault($"in {text}, {error.Message}. A column whose name has spaces or signs goes in backquotes");
        }

        var spelling = string.Concat(text.Split('`').Select((part, i) => i % 2 == 0 ? part.Replace(" ", "", StringComparison.Ordinal) : part));
        return syntax switch
        {
            _ when names.Count == 0 => throw Fault($"{text} names no column. There is no intercept: the model's own parameters take its place"),
            Syntax.Call { Function: "factor", Arguments: [Syntax.Name column] } => new(spelling, column, names, IsFactor: true),
            _ => new(spelling, syntax, names, IsFactor: false),
        };
    }
}
