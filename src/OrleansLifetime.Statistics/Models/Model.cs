using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>A model that lies within another; a likelihood-ratio test must know whether it lies on that one's boundary.</summary>
internal sealed record Submodel(string Name, bool OnBoundary);

/// <summary>A family of distributions: a baseline inside any number of generators. Immutable and thread-safe.</summary>
public sealed class Model
{
    private readonly ModelCatalogue catalogue;
    private readonly Lazy<ModelFormulas> formulas;
    private readonly Lazy<IReadOnlyList<Scaling?>?> scalings;

    internal Model(ModelCatalogue catalogue, IReadOnlyList<Definition> parts)
    {
        (this.catalogue, Parts) = (catalogue, parts);
        Name = NameOf(parts);
        Support = parts[^1].Support ?? Support.Positive;
        Parameters = [.. parts.SelectMany((part, index) => part.Parameters.Select(parameter => Qualified(parameter, index)))];
        Variables = [.. Parameters.Select(parameter => Expr.Variable(parameter.Name))];
        Evaluator = new ModelEvaluator(this);
        formulas = new(() => ModelFormulas.Of(this));
        scalings = new(FindScalings);
    }

    /// <summary>The name with aliases expanded, such as <c>geometric(nh)</c>.</summary>
    public string Name { get; }

    /// <summary>The parameters, from the outermost generator to the baseline.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The values that the variable can take.</summary>
    public Support Support { get; }

    /// <summary>The variable of the formulas.</summary>
    internal static Expr X { get; } = Expr.Variable(Definition.X);

    /// <summary>The generators from the outside in, then the baseline.</summary>
    internal IReadOnlyList<Definition> Parts { get; }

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

    internal static string NameOf(IReadOnlyList<Definition> parts) => string.Join('(', parts.Select(part => part.Name)) + new string(')', parts.Count - 1);

    internal int FirstParameterOf(int part) => Parts.Take(part).Sum(outer => outer.Parameters.Count);

    /// <summary>Finds a parameter by its name, or by its part's name and its own.</summary>
    internal int IndexOf(string name)
    {
        var qualified = Parts.SelectMany((part, index) => part.Parameters.Select(parameter => $"{Label(index)}.{parameter.Name}")).ToList();
        var names = Parameters.Select(parameter => parameter.Name).ToList();
        return Math.Max(names.IndexOf(name), qualified.IndexOf(name)) is >= 0 and var found
            ? found
            : throw new InputException($"{Name} has no parameter '{name}'. {Spelling.Suggest(name, names)}");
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
        return IsBuiltIn || catalogue.IsLenient || Evaluator.IsDefined(complete) ? complete : throw new InputException(
            $"The formula of {new Distribution(this, complete)} has no value: it is 0/0 there, or overflows. Move a parameter a little, or define the limit as a model of its own.");
    }

    /// <summary>The parameters that describe c·X, given those of X and log c. Unchanged if the model has no scale.</summary>
    internal Expr[] Rescale(IReadOnlyList<Expr> parameters, Expr logFactor) =>
        [.. Scalings.Select((scaling, i) => scaling?.Apply(parameters[i], parameters, logFactor) ?? parameters[i])];

    internal double[] Rescale(IReadOnlyList<double> parameters, double logFactor) =>
        Array.ConvertAll(Rescale([.. parameters.Select(Expr.Constant)], logFactor), constant => constant.Value);

    private string Label(int part) =>
        Parts.Count(other => other.Name == Parts[part].Name) == 1 ? Parts[part].Name : $"{Parts[part].Name}{Parts.Take(part + 1).Count(other => other.Name == Parts[part].Name)}";

    private Parameter Qualified(Parameter parameter, int part) => Parts.Sum(other => other.Parameters.Count(rival => rival.Name == parameter.Name)) == 1
        ? parameter
        : new($"{Label(part)}.{parameter.Name}", parameter.Lower, parameter.Upper, parameter.Closed);

    private IReadOnlyList<Scaling?>? FindScalings()
    {
        if (Parts.Count == 1)
        {
            return ScaleSearch.Find(this);
        }

        var offset = FirstParameterOf(Parts.Count - 1);
        var baseline = catalogue.ModelOf([Parts[^1]]);
        return baseline.HasScale && !Parts.SkipLast(1).Any(part => part.Law.Syntax.Mentions(Definition.X))
            ? [.. new Scaling?[offset], .. baseline.Scalings.Select(scaling => scaling is { PowerParameter: >= 0 } ? scaling with { PowerParameter = scaling.PowerParameter + offset } : scaling)]
            : null;
    }
}
