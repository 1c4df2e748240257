using System.Collections.Concurrent;
using OrleansLifetime.Statistics.Models.Definitions;

namespace OrleansLifetime.Statistics.Models;

/// <summary>The baselines, generators and aliases from which models are made. Immutable and thread-safe.</summary>
public sealed class ModelCatalogue
{
    internal const int MaxParts = 10;

    private const int MaxCachedModels = 256;

    private static readonly Lazy<ModelCatalogue> Standard = new(() => new([.. ReadBuiltIn("baselines.yaml"), .. ReadBuiltIn("generators.yaml")]));

    private readonly ConcurrentDictionary<string, Model> models = new();

    private ModelCatalogue(IReadOnlyList<Definition> definitions, bool lenient = false) => (Definitions, IsLenient) = (definitions, lenient);

    /// <summary>The built-in models.</summary>
    public static ModelCatalogue BuiltIn => Standard.Value;

    internal static IReadOnlyList<(string Name, string Model)> Aliases { get; } =
    [
        ("nhg", "geometric(nh)"), ("cnhg", "complementary-geometric(nh)"), ("eeg", "geometric(exponential)"), ("enh", "exponentiated(nh)"),
        ("ee", "exponentiated(exponential)"), ("ew", "exponentiated(weibull)"), ("gr", "exponentiated(rayleigh)"),
        ("gmw", "exponentiated(modified-weibull)"), ("bw", "beta(weibull)"), ("bmw", "beta(modified-weibull)"),
        ("mb", "modified-beta(exponential)"), ("kww", "kumaraswamy(weibull)"), ("kwwp", "kumaraswamy-poisson(weibull)"),
    ];

    internal IReadOnlyList<Definition> Definitions { get; }

    /// <summary>For stored work, which must still open where an earlier version accepted what this one refuses.</summary>
    internal static ModelCatalogue Lenient => new(BuiltIn.Definitions, lenient: true);

    internal bool IsLenient { get; }

    /// <summary>Every baseline, users' included, and every alias.</summary>
    internal IReadOnlyList<Model> StandardModels =>
        [.. Definitions.Where(definition => !definition.IsGenerator).Select(definition => definition.Name).Concat(Aliases.Select(alias => alias.Name)).Select(Resolve)];

    /// <summary>This catalogue with the definitions in a YAML text added. Each is checked to be a distribution.</summary>
    /// <param name="definitions">One or more definitions, separated by <c>---</c>.</param>
    /// <param name="sourceName">What error messages call the text, usually its file name.</param>
    /// <exception cref="InputException">A definition is malformed, is no distribution or reuses a name.</exception>
    public ModelCatalogue With(string definitions, string sourceName = "definitions")
    {
        var catalogue = this;
        foreach (var definition in DefinitionReader.Read(definitions, sourceName))
        {
            var (earlier, verified) = (catalogue.Find(definition.Name), DefinitionCheck.Verify(definition, IsLenient));
            if (earlier is { IsBuiltIn: true } || AliasFor(definition.Name) is not null)
            {
                throw new InputException($"{definition.Place}: '{definition.Name}' is a built-in model. Choose another name.");
            }

            if (earlier is not null && earlier.ToYaml() != verified.ToYaml())
            {
                throw new InputException($"{definition.Place}: '{definition.Name}' is already defined differently at {earlier.Place}. Keep one, or rename this.");
            }

            catalogue = earlier is null ? new([.. catalogue.Definitions, verified], IsLenient) : catalogue;
        }

        return catalogue;
    }

    /// <summary>The model with a name such as <c>weibull</c>, <c>nhg</c> or <c>elg(geometric(nh))</c>.</summary>
    /// <exception cref="InputException">The name is unknown; the message suggests the nearest.</exception>
    public Model Resolve(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var text = string.Concat(name.Where(letter => !char.IsWhiteSpace(letter)));
        var names = text.TrimEnd(')').Split('(');
        if (text.Length - text.TrimEnd(')').Length != names.Length - 1 || Array.Exists(names, part => part.Length == 0 || part.Contains(')')))
        {
            throw new InputException($"'{name}' is not a model's name. Write a baseline, or generator(model), as in geometric(weibull).");
        }

        if (names.Length > MaxParts)
        {
            throw new InputException($"The model has {names.Length - 1} generators, and the limit is {MaxParts - 1}.");
        }

        List<Definition> parts = [.. names.SelectMany(part => AliasFor(part) is { } model ? Resolve(model).Parts : [Lookup(part)])];
        if (parts[^1].IsGenerator)
        {
            throw new InputException($"'{parts[^1].Name}' is a generator and needs a model inside it, as in {parts[^1].Name}(weibull).");
        }

        return parts.SkipLast(1).FirstOrDefault(part => !part.IsGenerator) is { } baseline
            ? throw new InputException($"'{baseline.Name}' is a baseline, so no model can go inside it. Put a generator there, as in geometric({baseline.Name}).")
            : ModelOf(parts);
    }

    internal ModelCatalogue WithAll(IEnumerable<(string SourceName, string Text)> files) =>
        files.Aggregate(this, (catalogue, file) => catalogue.With(file.Text, file.SourceName));

    internal Definition? Find(string name) => Definitions.FirstOrDefault(definition => definition.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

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
        where replacement is null ? claim.Name == Definition.InnerCdf && part.Item.IsGenerator : replacement.IsGenerator == part.Item.IsGenerator
        select (part.Index, claim, parts.Select((each, i) => i == part.Index ? replacement : each).OfType<Definition>().ToList());

    private static string? AliasFor(string name) => Aliases.FirstOrDefault(alias => alias.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Model;

    private static IEnumerable<Definition> ReadBuiltIn(string resource)
    {
        using var reader = new StreamReader(typeof(ModelCatalogue).Assembly.GetManifestResourceStream(resource)!);
        return DefinitionReader.Read(reader.ReadToEnd(), resource).Select(definition => definition with { IsBuiltIn = true });
    }

    private Definition Lookup(string name) => Find(name)
        ?? throw new InputException($"There is no model '{name}'. {Spelling.Suggest(name, Definitions.Select(definition => definition.Name).Concat(Aliases.Select(alias => alias.Name)))}");
}
