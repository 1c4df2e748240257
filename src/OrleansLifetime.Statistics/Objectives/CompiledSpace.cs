using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The formulas of a <see cref="ParameterSpace"/>, which do not depend on the data and so are shared between fits.</summary>
internal sealed class CompiledSpace
{
    private readonly Lazy<CompiledFormula> jacobian;

    private readonly Lazy<CompiledFormula> logGaps;

    private CompiledSpace(Model model, Coordinate[] coordinates, Estimator estimator, Centring? centring)
    {
        Expr[] variables = [.. coordinates.Select((_, i) => Expr.Variable($"#z{i}"))];
        Expr[] names = [.. model.Parameters.Select(parameter => Expr.Variable(parameter.Name))];
        Expr[] parameters = [.. names];
        foreach (var (i, coordinate) in coordinates.Index().OrderBy(each => each.Item.Kind == CoordinateKind.Coupled))
        {
            parameters[coordinate.Index] = coordinate.Formula(variables[i], parameters);
        }

        Expr[] constants =
        [
            Coordinate.LogUnit, Coordinate.Centre, Coordinate.Reach,
            .. names.Where((name, i) => name == parameters[i]),
            .. coordinates.SelectMany(each => each.AnchorVariables),
        ];
        var replacements = names.Zip(parameters).ToDictionary();
        Expr[] coupled = [.. coordinates.Where(each => each.Kind == CoordinateKind.Coupled).Select(each => parameters[each.Index])];
        Expr Plain(Expr formula) => formula.Substitute(replacements);
        var (logPdf, logCdf, logSurvival, ends, shifted) = model.Regression?.Formulas(parameters, effect => centring!.SumOf(effect, parameters))
            ?? new(Plain(model.LogPdf), Plain(model.LogCdf), Plain(model.LogSurvival), new(Plain(model.Ends.Lower), Plain(model.Ends.Upper)), parameters);
        var extreme = new FactorsInLogs([.. coordinates.Where(each => each.Kind == CoordinateKind.Coupled).Select(each => shifted[each.Index])]);

        // No box keeps a coupled parameter within doubles, so every term pays for going too far. The density pays twice,
        // because a truncated unit's entry refunds one payment.
        var toll = coupled.Aggregate(Expr.Zero, (sum, parameter) => sum + (1e-3 * Expr.Pow(Expr.Max(Expr.Abs(parameter[0]) - Coordinate.Reach, 0), 2)));
        var ranking = estimator.IsRanked() ? new Ranking(model, estimator) : null;
        Law = new SearchLaw(
            variables,
            constants,
            extreme.Rewrite(logPdf) - (2 * toll),
            extreme.Rewrite(logCdf) - toll,
            extreme.Rewrite(logSurvival) - toll,
            model.Support == Support.Positive ? 0 : double.NegativeInfinity)
        {
            Estimator = estimator,
            Covariates = model.Regression?.Design.Variables ?? [],
            Ranked = ranking is null ? null : (ranking, extreme.Rewrite(Plain(ranking.Term())) - toll),
        };
        Expr GapsTo(Expr first, Expr last) => extreme.Rewrite(LogGap(ends.Lower, first - ends.Lower) + LogGap(ends.Upper, ends.Upper - last));
        Gaps = model.Regression is { MovesEnds: true } ? Law with { LogPdf = GapsTo(SearchLaw.X, SearchLaw.X) } : null;
        logGaps = new(() =>
        {
            var (first, last) = (Expr.Variable("#first"), Expr.Variable("#last"));
            return CompiledFormula.Compile(Jets.Of(GapsTo(first, last), variables), [.. constants, first, last], variables);
        });
        var reported = centring?.Moved(parameters, -1) ?? parameters;
        Parameters = CompiledFormula.Compile(reported, constants, variables);
        Central = centring is null ? null : CompiledFormula.Compile(centring.Moved(names, 1), [], names);
        jacobian = new(() => CompiledFormula.Compile([.. reported.SelectMany(parameter => variables.Select(parameter.Derivative))], constants, variables));
    }

    public SearchLaw Law { get; }

    /// <summary>Where each unit has ends of its own, a law whose log density is the log distance from them.</summary>
    public SearchLaw? Gaps { get; }

    public CompiledFormula Parameters { get; }

    /// <summary>From a regression's parameters to those in the middle of its design.</summary>
    public CompiledFormula? Central { get; }

    /// <summary>Each parameter's derivative in each coordinate.</summary>
    public CompiledFormula Jacobian => jacobian.Value;

    /// <summary>
    /// The jet of the log distances from the moving ends of the support to a first and a last time, which follow the constants.
    /// </summary>
    public CompiledFormula LogGaps => logGaps.Value;

    public static CompiledSpace Of(Model model, Coordinate[] coordinates, Estimator estimator, Centring? centring) => KernelCache.GetOrBuild(
        $"space {(int)estimator} {string.Join(' ', model.Parts.Select(part => part.Quantile?.Text))} " + string.Join(' ', model.Parameters.Select(parameter => parameter.Name)),
        [model.LogPdf, model.LogCdf, model.LogSurvival, .. coordinates.SelectMany(Signature), .. Signature(model, centring)],
        () => new CompiledSpace(model, coordinates, estimator, centring));

    private static Expr LogGap(Expr end, Expr gap) => end.IsConstant ? 0 : Expr.IfLess(Expr.Abs(end), double.PositiveInfinity, Expr.Log(gap), 0);

    private static IEnumerable<Expr> Signature(Model model, Centring? centring) => model.Regression is { } regression
        ? [regression.Design.Variables.Count, .. regression.Effects.Select(effect => centring!.SumOf(effect, model.Variables))]
        : [];

    private static Expr[] Signature(Coordinate coordinate) =>
        [coordinate.Index, (int)coordinate.Kind, coordinate.Parameter.Lower, coordinate.Parameter.Upper, coordinate.TimePower];
}
