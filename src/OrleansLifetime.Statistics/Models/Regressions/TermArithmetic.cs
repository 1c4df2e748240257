using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Statistics.Models.Regressions;

/// <summary>A predictor's formula, computed just as it is written, so that the logarithm of a negative value is undefined.</summary>
internal static class TermArithmetic
{
    // The reciprocal of Boltzmann's constant, in kelvins per electron volt.
    private const double KelvinsPerElectronVolt = 11604.518;
    private const double FreezingPoint = 273.15;

    private static readonly string[] Own = ["I", "arrhenius"];

    /// <exception cref="InputException">It calls a function that does not exist, or with too few or too many arguments.</exception>
    public static Expr Of(Syntax formula, Func<string, Expr> named) => formula switch
    {
        Syntax.Number number => number.Value,
        Syntax.Name { Text: "pi" } => Math.PI,
        Syntax.Name name => named(name.Text),
        Syntax.Operation operation => Operate(operation.Operator, Of(operation.Left, named), Of(operation.Right, named)),
        _ when Choice.Of(formula) is { } choice =>
            Expr.IfLess(Of(choice.Left, named), Of(choice.Right, named), Of(choice.Then, named), Of(choice.Otherwise, named)),
        Syntax.Call call => Call(call.Function, [.. call.Arguments.Select(argument => Of(argument, named))]),
        _ => throw new ArgumentOutOfRangeException(nameof(formula)),
    };

    private static Expr Operate(char operation, Expr a, Expr b) => operation switch
    {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        '/' => a / b,
        _ => Expr.Pow(a, b),
    };

    private static Expr Call(string name, Expr[] arguments)
    {
        var function = Own.Contains(name) ? new FormulaFunction(name, ["z"], null) : FormulaFunctions.All.GetValueOrDefault(name);
        if (function?.Arguments.Length != arguments.Length)
        {
            throw new InputException(name == "factor" ? "factor takes one column, and stands alone in a term."
                : function is null ? $"A term has no function '{name}'. {Spelling.Suggest(name, [.. Own, "factor", .. FormulaFunctions.All.Keys])}"
                : $"In a term, write {function.Signature}.");
        }

        var given = function.Arguments.Zip(arguments).ToDictionary();
        return name switch
        {
            "I" => arguments[0],
            "arrhenius" => Expr.IfLess(-FreezingPoint, arguments[0], KelvinsPerElectronVolt / (arguments[0] + FreezingPoint), double.NaN),
            "exp" => Expr.Exp(arguments[0]),
            "log" => Expr.Log(arguments[0]),
            _ => function.Body is { } body ? Of(FormulaParser.Parse(body), argument => given[argument]) : Special(function, given),
        };
    }

    private static Expr Special(FormulaFunction function, Dictionary<string, Expr> given)
    {
        var algebra = new Algebra();
        var names = function.Arguments.ToDictionary(name => name, name => Curve.Flat(algebra.Variable(name, Enclosure.Real)));
        var value = algebra.ValueOf(new Translator(algebra).Translate(FormulaParser.Parse(function.Signature), names).Value);
        return value.Substitute(given.ToDictionary(each => Expr.Variable(each.Key), each => each.Value));
    }
}
