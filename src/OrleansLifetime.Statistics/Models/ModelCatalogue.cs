using System.Collections.Concurrent;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>The baselines, generators and aliases from which models are made. Immutable and thread-safe.</summary>
public sealed class ModelCatalogue
{
    internal const int MaxParts = 10;

    private const int MaxCachedModels = 256;

    private static readonly Lazy<ModelCatalogue> Standard = new(() => new([.. ReadBuiltIn("baselines.yaml"), .. ReadBuiltIn("generators.yaml")]));

    // Read only when one is asked for, which spares most commands the time.
    private static readonly Lazy<Definition[]> Additions = new(() => [.. ReadBuiltIn("additions.yaml").Select(part => part with { IsAddition = true })]);

    private static readonly (string Name, string Model)[] AddedAliases =
        [("weibull3", "shifted(weibull)"), ("lognormal3", "shifted(lognormal)"), ("gamma3", "shifted(gamma)")];

    private readonly IReadOnlyList<Definition> own;

    private readonly ConcurrentDictionary<string, Model> models = new();

    private ModelCatalogue(IReadOnlyList<Definition> definitions, bool lenient = false) => (own, IsLenient) = (definitions, lenient);

    /// <summary>The built-in models.</summary>
    public static ModelCatalogue BuiltIn => Standard.Value;

    /// <summary>Those that no user's definition hides.</summary>
    internal IEnumerable<(string Name, string Model)> Aliases => FirstAliases.Concat(AddedAliases.Where(alias => Named(own, alias.Name) is null));

    private static (string Name, string Model)[] FirstAliases { get; } =
    [
        ("nhg", "geometric(nh)"), ("cnhg", "complementary-geometric(nh)"), ("eeg", "geometric(exponential)"), ("enh", "exponentiated(nh)"),
        ("ee", "exponentiated(exponential)"), ("ew", "exponentiated(weibull)"), ("gr", "exponentiated(rayleigh)"),
        ("gmw", "exponentiated(modified-weibull)"), ("bw", "beta(weibull)"), ("bmw", "beta(modified-weibull)"),
        ("mb", "modified-beta(exponential)"), ("kww", "kumaraswamy(weibull)"), ("kwwp", "kumaraswamy-poisson(weibull)"),
    ];

    internal IReadOnlyList<Definition> Definitions =>
        [.. own.Where(part => part.IsBuiltIn), .. Additions.Value.Where(part => Named(own, part.Name) is null), .. own.Where(part => !part.IsBuiltIn)];

    /// <summary>For stored work, which must still open where an earlier version accepted what this one refuses.</summary>
    internal static ModelCatalogue Lenient => new(BuiltIn.own, lenient: true);

    internal bool IsLenient { get; }

    /// <summary>What is compared when no model is named: the baselines, users' included, and the aliases, without the additions.</summary>
    internal IReadOnlyList<Model> StandardModels =>
        [.. own.Where(part => !part.IsGenerator).Select(part => part.Name).Concat(FirstAliases.Select(alias => alias.Name)).Select(Resolve)];

    /// <summary>This catalogue with the definitions in a YAML text added. Each is checked to be a distribution.</summary>
    /// <param name="definitions">One or more definitions, separated by <c>---</c>.</param>
    /// <param name="sourceName">What error messages call the text, usually its file name.</param>
    /// <exception cref="InputException">A definition is malformed, is no distribution or reuses a name.</exception>
    public ModelCatalogue With(string definitions, string sourceName = "definitions")
    {
        var catalogue = this;
        foreach (var definition in DefinitionReader.Read(definitions, sourceName))
        {
            var (earlier, verified) = (Named(catalogue.own, definition.Name), DefinitionCheck.Verify(definition, IsLenient));
            if (earlier is { IsBuiltIn: true } || AliasFor(FirstAliases, definition.Name) is not null)
            {
                throw new InputException($"{definition.Place}: '{definition.Name}' is a built-in model. Choose another name.");
            }

            if (earlier is not null && earlier.ToYaml() != verified.ToYaml())
            {
                throw new InputException($"{definition.Place}: '{definition.Name}' is already defined differently at {earlier.Place}. Keep one, or rename this.");
            }

            catalogue = earlier is null ? new([.. catalogue.own, verified], IsLenient) : catalogue;
        }

        return catalogue;
    }

    /// <summary>The model with a name such as <c>weibull</c>, <c>nhg</c>, <c>elg(geometric(nh))</c> or <c>mixture(weibull, gamma)</c>.</summary>
    /// <exception cref="InputException">The name is unknown; the message suggests the nearest.</exception>
    public Model Resolve(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return ModelOf(PartsOf(ModelName.Parse(name)));
    }

    internal ModelCatalogue WithAll(IEnumerable<(string SourceName, string Text)> files) =>
        files.Aggregate(this, (catalogue, file) => catalogue.With(file.Text, file.SourceName));

    internal Definition? Find(string name) => Named(own, name) ?? Named(Additions.Value, name);

    internal Model ModelOf(IReadOnlyList<Definition> parts)
    {
        if (models.Count > MaxCachedModels)
        {
            models.Clear();
        }

        return this != BuiltIn && parts.All(part => part.IsBuiltIn) ? BuiltIn.ModelOf(parts) : models.GetOrAdd(Model.NameOf(parts), _ => new Model(this, parts));
    }

    /// <summary>Applies the definitions' reductions again and again. One that names a part not in this catalogue is passed over.</summary>
    internal IReadOnlyList<Submodel> SubmodelsOf(IReadOnlyList<Definition> parts)
    {
        var found = new List<(IReadOnlyList<Definition> Parts, bool OnBoundary)> { (parts, false) };
        var seen = new HashSet<(string, bool)> { (Model.NameOf(parts), false), (Model.NameOf(parts), true) };
        for (var next = 0; next < found.Count; next++)
        {
            var (from, onBoundary) = found[next];
            foreach (var (_, reduction, reduced) in ReductionsOf(from))
            {
                if (seen.Add((Model.NameOf(reduced), onBoundary || reduction.OnBoundary)))
                {
                    found.Add((reduced, onBoundary || reduction.OnBoundary));
                }
            }
        }

        return [.. found.Skip(1).GroupBy(entry => Model.NameOf(entry.Parts)).Select(ways => new Submodel(ways.Key, ways.All(way => way.OnBoundary)))];
    }

    internal IEnumerable<(int Part, Reduction Claim, List<Definition> Reduced)> ReductionsOf(IReadOnlyList<Definition> parts) =>
        from part in parts.Index()
        from claim in part.Item.Reductions
        let replacement = claim.Name == Definition.InnerCdf ? null : Find(claim.Name)
        where replacement is null ? claim.Name == Definition.InnerCdf && part.Item.Arity == 1 : CanReplace(replacement, part.Item)
        select (part.Index, claim, parts.Select((each, i) => i == part.Index ? replacement : each).OfType<Definition>().ToList());

    private static bool CanReplace(Definition replacement, Definition part) =>
        replacement.Arity == part.Arity && (replacement.IsBuiltIn || !part.IsBuiltIn);

    private static Definition? Named(IEnumerable<Definition> definitions, string name) =>
        definitions.FirstOrDefault(definition => definition.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string? AliasFor(IEnumerable<(string Name, string Model)> aliases, string name) =>
        aliases.FirstOrDefault(alias => alias.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Model;

    private static IEnumerable<Definition> ReadBuiltIn(string resource)
    {
        using var reader = new StreamReader(typeof(ModelCatalogue).Assembly.GetManifestResourceStream(resource)!);
        return DefinitionReader.Read(reader.ReadToEnd(), resource).Select(definition => definition with { IsBuiltIn = true });
    }

    private List<Definition> PartsOf(ModelName name)
    {
        var alias = AliasFor(Aliases, name.Head);
        var head = alias is null ? [Lookup(name.Head)] : PartsOf(ModelName.Parse(alias));
        var (part, inner) = (head[^1], name.Inner.Count);
        var fault = (part.Arity, inner) switch
        {
            _ when alias is not null && head.Exists(each => !each.IsBuiltIn) => $"'{name.Head}' stands for {alias}, a part of which your own definition hides. Rename that.",
            (0, > 0) => $"'{part.Name}' is a baseline, so no model can go inside it. Put a generator there, as in geometric({part.Name}).",
            (1, 0) => $"'{part.Name}' is a generator and needs a model inside it, as in {part.Name}(weibull).",
            (1, > 1) => $"'{part.Name}' takes one model, not {inner}.",
            (2, not 2) => $"'{part.Name}' takes two models, as in {part.Name}(exponential,weibull). For more, nest it.",
            _ => null,
        };
        return fault is null ? [.. head, .. name.Inner.SelectMany(PartsOf)] : throw new InputException(fault);
    }

    private Definition Lookup(string name) => Find(name)
        ?? throw new InputException($"There is no model '{name}'. {Spelling.Suggest(name, Definitions.Select(definition => definition.Name).Concat(Aliases.Select(alias => alias.Name)))}");
}
