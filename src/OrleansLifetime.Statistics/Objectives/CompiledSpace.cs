using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The formulas of a <see cref="ParameterSpace"/>, which do not depend on the data and so are shared between fits.</summary>
internal sealed class CompiledSpace
{
    private readonly Lazy<CompiledFormula> jacobian;

    private CompiledSpace(Model model, Coordinate[] coordinates)
    {
        Expr[] variables = [.. coordinates.Select((_, i) => Expr.Variable($"#z{i}"))];
        Expr[] names = [.. model.Parameters.Select(parameter => Expr.Variable(parameter.Name))];
        Expr[] parameters = [.. names];
        foreach (var (i, coordinate) in coordinates.Index().OrderBy(each => each.Item.Kind == CoordinateKind.Coupled))
        {
            parameters[coordinate.Index] = coordinate.Formula(variables[i], parameters);
        }

        Expr[] constants = [Coordinate.LogUnit, Coordinate.Centre, Coordinate.Reach, .. names.Where((name, i) => name == parameters[i])];
        var replacements = names.Zip(parameters).ToDictionary();
        Expr[] coupled = [.. coordinates.Where(each => each.Kind == CoordinateKind.Coupled).Select(each => parameters[each.Index])];
        var extreme = new FactorsInLogs(coupled);

        // No box keeps a coupled parameter within doubles, so every term pays for going too far. The density pays twice,
        // because a truncated unit's entry refunds one payment.
        var toll = coupled.Aggregate(Expr.Zero, (sum, parameter) => sum + (1e-3 * Expr.Pow(Expr.Max(Expr.Abs(parameter[0]) - Coordinate.Reach, 0), 2)));
        Expr InCoordinates(Expr formula) => extreme.Rewrite(formula.Substitute(replacements));
        Law = new SearchLaw(
            variables,
            constants,
            InCoordinates(model.LogPdf) - (2 * toll),
            InCoordinates(model.LogCdf) - toll,
            InCoordinates(model.LogSurvival) - toll,
            model.Support == Support.Positive ? 0 : double.NegativeInfinity);
        Parameters = CompiledFormula.Compile(parameters, constants, variables);
        jacobian = new(() => CompiledFormula.Compile([.. parameters.SelectMany(parameter => variables.Select(parameter.Derivative))], constants, variables));
    }

    public SearchLaw Law { get; }

    public CompiledFormula Parameters { get; }

    /// <summary>Each parameter's derivative in each coordinate.</summary>
    public CompiledFormula Jacobian => jacobian.Value;

    public static CompiledSpace Of(Model model, Coordinate[] coordinates) => KernelCache.GetOrBuild(
        "space " + string.Join(' ', model.Parameters.Select(parameter => parameter.Name)),
        [model.LogPdf, model.LogCdf, model.LogSurvival, .. coordinates.SelectMany(Signature)],
        () => new CompiledSpace(model, coordinates));

    private static Expr[] Signature(Coordinate coordinate) =>
        [coordinate.Index, (int)coordinate.Kind, coordinate.Parameter.Lower, coordinate.Parameter.Upper, coordinate.TimePower];
}
