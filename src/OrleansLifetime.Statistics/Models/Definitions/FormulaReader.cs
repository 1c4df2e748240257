using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Definitions;

/// <summary>Parses one formula of a definition and checks its names and calls.</summary>
internal static class FormulaReader
{
    private const int Context = 30;

    public static Formula Read(YamlValue node, IReadOnlyList<Parameter> parameters, string[] variables)
    {
        if (node.IsList || node.IsMapping)
        {
            throw node.Error("expected a single value, not a list or a mapping. Put a formula that starts with a bracket in quotes.");
        }

        var text = string.Join(' ', node.Text().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        try
        {
            var syntax = FormulaParser.Parse(text);
            string[] names = [.. parameters.Select(parameter => parameter.Name), .. variables];
            foreach (var part in syntax.Nodes())
            {
                if (part is Syntax.Name name && !names.Contains(name.Text) && !FormulaFunctions.Constants.ContainsKey(name.Text))
                {
                    throw new FormulaException(name.Position, $"unknown name '{name.Text}'. {Spelling.Suggest(name.Text, names)}");
                }

                if (part is Syntax.Call call)
                {
                    Check(call, names, variables);
                }
            }

            return new Formula(node.Path, text, syntax, node.Place);
        }
        catch (FormulaException error)
        {
            var (from, to) = (Math.Max(0, error.Position - Context), Math.Min(text.Length, error.Position + Context));
            var excerpt = string.Concat(text[from..to].Select(letter => char.IsControl(letter) ? '?' : letter));
            var cause = error.Message + (error.Message[^1] is '.' or '?' ? "" : ".");
            throw node.Error($"character {error.Position + 1}: {cause}\n  {excerpt}\n  {new string(' ', error.Position - from)}^", error);
        }
    }

    private static void Check(Syntax.Call call, string[] names, string[] variables)
    {
        if (!FormulaFunctions.All.TryGetValue(call.Function, out var function))
        {
            throw new FormulaException(call.Position, names.Contains(call.Function)
                ? $"'{call.Function}' is not a function; a product needs its *"
                : $"unknown function '{call.Function}'. {Spelling.Suggest(call.Function, FormulaFunctions.All.Values.Select(known => known.Name))}");
        }

        if (call.Arguments.Count != function.Arguments.Length)
        {
            var hint = function.Name switch
            {
                "gamma" => "; the incomplete forms are gammainc(a, z) and gammaincc(a, z), both regularised",
                "beta" => "; the incomplete form is betainc(a, b, z), regularised",
                _ => "",
            };
            throw new FormulaException(call.Position, $"{function.Signature} takes {NumberText.Count(function.Arguments.Length, "argument")}, not {call.Arguments.Count}{hint}");
        }

        for (var i = 0; i < call.Arguments.Count; i++)
        {
            if (function.IsShape(i) && Array.Find(variables, call.Arguments[i].Mentions) is { } variable)
            {
                throw new FormulaException(call.Position, $"in {function.Signature}, the shape {function.Arguments[i]} must not depend on {variable}");
            }
        }
    }
}
