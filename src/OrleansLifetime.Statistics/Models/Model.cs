using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Formulas.Parsing;
using OrleansLifetime.Statistics.Models.Composition;
using OrleansLifetime.Statistics.Models.Definitions;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>A model that lies within another; a likelihood-ratio test must know whether it lies on that one's boundary.</summary>
internal sealed record Submodel(string Name, bool OnBoundary);

/// <summary>A family of distributions: a baseline inside any number of generators, or a combination of such. Immutable and thread-safe.</summary>
public sealed class Model
{
    private readonly ModelCatalogue catalogue;
    private readonly Lazy<ModelFormulas> formulas;
    private readonly Lazy<ProbabilityPaper?> paper;
    private readonly Lazy<IReadOnlyList<Scaling?>?> scalings;

    internal Model(ModelCatalogue catalogue, IReadOnlyList<Definition> parts, Regression? regression = null)
    {
        (this.catalogue, Parts, Regression) = (catalogue, parts, regression);
        Name = NameOf(parts);
        Parameters = regression?.Parameters ?? [.. parts.SelectMany((part, index) => part.Parameters.Select(parameter => Qualified(parameter, index)))];
        Variables = [.. Parameters.Select(parameter => Expr.Variable(parameter.Name))];
        Ends = SupportEnds.Of(this, 0);
        Support = Ends.Axis(this);
        HasEnds = Ends != SupportEnds.Of(Support);
        IsDefective = IsDefectiveFrom(0);
        IsNumerical = parts.Any(part => part.IsNumerical);
        Evaluator = new ModelEvaluator(this);
        formulas = new(() => regression?.Baseline.Formulas ?? ModelFormulas.Of(this));
        scalings = new(FindScalings);
        paper = new(() => ProbabilityPaper.Of(this));
    }

    /// <summary>The name with aliases expanded, such as <c>geometric(nh)</c>.</summary>
    public string Name { get; }

    /// <summary>The parameters, from the outermost generator to the baseline.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The values that the variable can take, for some parameters at least. A distribution may end inside them.</summary>
    public Support Support { get; }

    /// <summary>The variable of the formulas.</summary>
    internal static Expr X { get; } = Expr.Variable(Definition.X);

    /// <summary>In the order of the name: each part, and then the models inside it.</summary>
    internal IReadOnlyList<Definition> Parts { get; }

    /// <summary>Null without covariates. With them, the formulas here are those at η = 0, and the coefficients follow the parts' parameters.</summary>
    internal Regression? Regression { get; }

    internal SupportEnds Ends { get; }

    /// <summary>Whether the support may end before <see cref="Support"/> does.</summary>
    internal bool HasEnds { get; }

    /// <summary>Whether some units may never fail.</summary>
    internal bool IsDefective { get; }

    /// <summary>Whether its probabilities come from quadrature or inversion.</summary>
    internal bool IsNumerical { get; }

    /// <summary>Whether the density may have ends, corners or narrow parts far apart, which a fixed rule of integration would miss.</summary>
    internal bool IsRough => HasEnds || Parts.Any(part => part.Arity == 2 || part.IsPiecewise);

    /// <summary>The places of the parameters that move an end of the support, or of a part's.</summary>
    internal IReadOnlySet<int> EndParameters => field ??= PlacesOf(
        from part in Enumerable.Range(0, Parts.Count)
        where Parts[part] is { Ends: not null } or { Kind: LawKind.Transform }
        let ends = SupportEnds.Of(this, part)
        from node in Expr.Nodes(ends.Lower, ends.Upper)
        where node.Op == Op.Variable
        select IndexOf(node.Name));

    /// <summary>The places of the parameters that move a point at which a formula changes.</summary>
    internal IReadOnlySet<int> CornerParameters => field ??= PlacesOf(Enumerable.Range(0, Parts.Count).SelectMany(ParametersAtCorners));

    /// <summary>Null unless every member is a straight line on one paper.</summary>
    internal ProbabilityPaper? Paper => paper.Value;

    internal bool HasClosedQuantile => Parts.All(part => part.Quantile is not null || part.Kind == LawKind.Transform);

    /// <summary>The built-in parts are tested to keep their digits, so only other models are watched for rounding.</summary>
    internal bool IsBuiltIn => Parts.All(part => part.IsBuiltIn);

    /// <summary>The parameters as they occur in the formulas.</summary>
    internal IReadOnlyList<Expr> Variables { get; }

    internal ModelFormulas Formulas => formulas.Value;

    internal Expr LogPdf => Formulas.LogPdf;

    internal Expr LogCdf => Formulas.LogCdf;

    internal Expr LogSurvival => Formulas.LogSurvival;

    internal ModelEvaluator Evaluator { get; }

    /// <summary>The users' definitions that it needs. Adding each to the built-in catalogue lets <see cref="Name"/> resolve anywhere.</summary>
    internal IReadOnlyList<string> Definitions => [.. Parts.Where(part => !part.IsBuiltIn).Select(part => part.ToYaml()).Distinct()];

    /// <summary>Whether the family is closed under a change of the unit of time.</summary>
    internal bool HasScale => scalings.Value is not null;

    /// <summary>How each parameter follows a change of unit; null for one that does not, and for all if the model has no scale.</summary>
    internal IReadOnlyList<Scaling?> Scalings => scalings.Value ?? new Scaling?[Parameters.Count];

    /// <summary>Every model reached by fixing parameters, nearest first.</summary>
    internal IReadOnlyList<Submodel> Submodels => field ??= catalogue.SubmodelsOf(Parts);

    /// <summary>Each claim of a part under <c>submodels</c>, with the model that it leaves.</summary>
    internal IEnumerable<(int Part, Reduction Claim, Model Reduced)> Reductions =>
        catalogue.ReductionsOf(Parts).Select(step => (step.Part, step.Claim, catalogue.ModelOf(step.Reduced)));

    /// <summary>The member of this family with the given value for every parameter.</summary>
    /// <exception cref="InputException">A parameter is unknown, missing or out of its range.</exception>
    public Distribution At(params IEnumerable<(string Name, double Value)> parameters) =>
        new(this, ParameterVector(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value))));

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static string NameOf(IReadOnlyList<Definition> parts, int part = 0) => parts[part].Arity == 0
        ? parts[part].Name
        : $"{parts[part].Name}({string.Join(',', InnerParts(parts, part).Select(inner => NameOf(parts, inner)))})";

    /// <summary>This model under a regression, or without any.</summary>
    /// <exception cref="InputException">A formula does not suit the model.</exception>
    internal Model With(Design? design) => Regression?.Design == design ? this
        : Regression is not null ? Regression.Baseline.With(design)
        : new(catalogue, Parts, new Regression(catalogue, this, design!));

    /// <summary>Where each model inside this part begins.</summary>
    internal int[] InnerParts(int part) => InnerParts(Parts, part);

    /// <summary>The first part that is neither this one nor inside it.</summary>
    internal int PartAfter(int part) => PartAfter(Parts, part);

    /// <summary>The model that begins at this part.</summary>
    internal Model From(int part) => part == 0 ? this : catalogue.ModelOf([.. Parts.Take(part..PartAfter(part))]);

    internal bool IsDefectiveFrom(int part) => Parts.Take(part..PartAfter(part)).Any(each => each.IsDefective);

    /// <summary>Slowly, for a formula of the parameters alone that is used too seldom to compile.</summary>
    internal double ValueOf(Expr formula, double[] parameters) => formula.IsConstant ? formula.Value : formula.Evaluate(name => parameters[IndexOf(name)]);

    internal int FirstParameterOf(int part) => Parts.Take(part).Sum(outer => outer.Parameters.Count);

    /// <summary>Finds a parameter by its name, or by its part's name and its own.</summary>
    internal int IndexOf(string name) => Find(name) is >= 0 and var found
        ? found
        : throw new InputException($"{Name} has no parameter '{name}'. {Spelling.Suggest(name, Parameters.Select(parameter => parameter.Name))}");

    /// <summary>The same, or −1.</summary>
    internal int Find(string name)
    {
        var qualified = Parts.SelectMany((part, index) => part.Parameters.Select(parameter => $"{Label(index)}.{parameter.Name}")).ToList();
        return Math.Max(Parameters.Select(parameter => parameter.Name).ToList().IndexOf(name), qualified.IndexOf(name));
    }

    /// <summary>The values in the order of <see cref="Parameters"/>, each checked against its range.</summary>
    internal double[] ParameterVector(IEnumerable<KeyValuePair<string, double>> values)
    {
        var vector = new double?[Parameters.Count];
        foreach (var (name, value) in values)
        {
            var index = IndexOf(name);
            vector[index] = vector[index] is not null ? throw new InputException($"{name} is given twice. Keep one value.")
                : Parameters[index].Allows(value) ? value
                : throw new InputException($"{name} is {NumberText.Exact(value)}, but {Name} needs a finite {Parameters[index]}.");
        }

        var missing = Parameters.Where((_, i) => vector[i] is null).Select(parameter => parameter.Name).ToList();
        if (missing.Count > 0)
        {
            throw new InputException($"{Name} needs a value for {string.Join(", ", missing)}. Its parameters are {string.Join(", ", Parameters)}.");
        }

        var complete = Array.ConvertAll(vector, value => value!.Value);
        return (IsBuiltIn && !IsNumerical) || catalogue.IsLenient || Evaluator.IsDefined(complete)
                ? complete
                : throw new InputException(WhyUndefined(new Distribution(this, complete)));
    }

    /// <summary>The parameters that describe c·X, given those of X and log c. Unchanged if the model has no scale.</summary>
    internal Expr[] Rescale(IReadOnlyList<Expr> parameters, Expr logFactor) =>
        [.. Scalings.Select((scaling, i) => scaling?.Apply(parameters[i], parameters, logFactor) ?? parameters[i])];

    internal double[] Rescale(IReadOnlyList<double> parameters, double logFactor) =>
        Array.ConvertAll(Rescale([.. parameters.Select(Expr.Constant)], logFactor), constant => constant.Value);

    private static int[] InnerParts(IReadOnlyList<Definition> parts, int part) => parts[part].Arity switch
    {
        0 => [],
        1 => [part + 1],
        _ => [part + 1, PartAfter(parts, part + 1)],
    };

    private static int PartAfter(IReadOnlyList<Definition> parts, int part)
    {
        for (var wanted = 1; wanted > 0; part++)
        {
            wanted += parts[part].Arity - 1;
        }

        return part;
    }

    private static HashSet<int> PlacesOf(IEnumerable<int> places) => [.. places];

    /// <summary>
    /// Those that a condition on the variable mentions. A corner also moves with any transform outside the part, and one in
    /// a generator's or a quantile's probability moves with everything that decides that.
    /// </summary>
    private IEnumerable<int> ParametersAtCorners(int part)
    {
        var definition = Parts[part];
        var own = definition.Parameters.Select(parameter => parameter.Name).ToList();
        var conditions = definition.Law.Syntax.Nodes().Select(Choice.Of).OfType<Choice>()
            .Select(choice => choice.Left.Nodes().Concat(choice.Right.Nodes()).OfType<Syntax.Name>().Select(name => name.Text).ToList())
            .Where(names => names.Except(own).Except(FormulaFunctions.Constants.Keys).Any())
            .ToList();
        var movesWithAll = definition.IsGenerator || definition.Kind == LawKind.Quantile || Parts.Take(part).Any(outer => outer.Kind == LawKind.Transform);
        return conditions.Count > 0 && movesWithAll
            ? Enumerable.Range(0, Parameters.Count)
            : conditions.SelectMany(names => names).Where(own.Contains).Select(name => FirstParameterOf(part) + own.IndexOf(name));
    }

    private string WhyUndefined(Distribution law) =>
        !(law.Minimum < law.Maximum) ? $"{law} has no support: it would run from {NumberText.Brief(law.Minimum)} to {NumberText.Brief(law.Maximum)}."
        : !Evaluator.HasUnitMass(law.Values) ? $"The density of {law} does not integrate to 1, or has parts too far apart to integrate as one. "
            + "Check the formula, or write the parts as a mixture."
        : IsNumerical ? $"{law} cannot be computed: its formula is 0/0 or overflows, or swings too often to be integrated or inverted. Give its cdf if you can."
        : $"The formula of {law} has no value: it is 0/0 there, or overflows. Move a parameter a little, or define the limit as a model of its own.";

    private string Label(int part) =>
        Parts.Count(other => other.Name == Parts[part].Name) == 1 ? Parts[part].Name : $"{Parts[part].Name}{Parts.Take(part + 1).Count(other => other.Name == Parts[part].Name)}";

    private Parameter Qualified(Parameter parameter, int part) => Parts.Sum(other => other.Parameters.Count(rival => rival.Name == parameter.Name)) == 1
        ? parameter
        : parameter.Named($"{Label(part)}.{parameter.Name}");

    /// <summary>A part that sees only its inner models' probabilities has their scale.</summary>
    private IReadOnlyList<Scaling?>? FindScalings()
    {
        if (Regression is { Baseline: var baseline })
        {
            return baseline.HasScale ? [.. baseline.Scalings, .. new Scaling?[Regression.Design.Columns.Count]] : null;
        }

        if (Parts[0] is { Arity: 0 } or { Kind: LawKind.Transform })
        {
            return ScaleSearch.Find(this);
        }

        IEnumerable<Scaling?> Inherited(int part) => From(part).Scalings.Select(scaling =>
            scaling is { PowerParameter: >= 0 } ? scaling with { PowerParameter = scaling.PowerParameter + FirstParameterOf(part) } : scaling);
        return InnerParts(0).All(part => From(part).HasScale) && !Parts[0].Law.Syntax.Mentions(Definition.X)
            ? [.. new Scaling?[Parts[0].Parameters.Count], .. InnerParts(0).SelectMany(Inherited)]
            : null;
    }
}
