using Mono.Cecil;
using Mono.Cecil.Cil;

namespace OrleansLifetime.Statistics.Tests;

/// <summary>Public types keep the namespaces that they were released in, so a type's layer is the folder of its source file.</summary>
public class LayerTests
{
    /// <summary>Each folder may use only those before it.</summary>
    private static readonly string[] Layers =
        ["Basics", "Data", "Reading", "Models", "Objectives", "Sampling", "Search", "Estimation", "Inference", "Analysis", "Studies", "Requests"];

    private static readonly string Sources = Repository.PathOf("src/OrleansLifetime.Statistics");

    [Fact]
    public void Every_folder_is_a_layer()
    {
        Assert.Empty(Directory.GetFiles(Sources, "*.cs"));
        Assert.Equal(Layers.Order(), SourceFiles().Select(FolderOf).Distinct().Order());
    }

    [Fact]
    public void No_layer_refers_to_a_later_one()
    {
        using var module = ModuleDefinition.ReadModule(typeof(InputException).Assembly.Location);
        var layers = LayersOf(module);
        var references = from type in module.GetTypes()
                         where layers.ContainsKey(Outermost(type).FullName)
                         from used in Mentions(type).SelectMany(Parts)
                         where layers.ContainsKey(Outermost(used).FullName)
                         select (From: Outermost(type).FullName, To: Outermost(used).FullName);
        var all = references.Distinct().ToList();

        Assert.Contains(("OrleansLifetime.Statistics.Fitting.ModelFit", "OrleansLifetime.Statistics.Analysis.Analyser"), all);
        var wrong = all.Where(each => layers[each.To] > layers[each.From]).Select(each => $"{each.From} uses {each.To}");
        Assert.True(!wrong.Any(), string.Join('\n', wrong));
    }

    private static IEnumerable<string> SourceFiles() =>
        Directory.EnumerateFiles(Sources, "*.cs", SearchOption.AllDirectories).Where(file => FolderOf(file) is not ("bin" or "obj"));

    private static string FolderOf(string file) => Path.GetRelativePath(Sources, file).Split(Path.DirectorySeparatorChar)[0];

    /// <summary>By the declarations in the sources, since enums and delegates have no code that symbols could place.</summary>
    private static Dictionary<string, int> LayersOf(ModuleDefinition module)
    {
        var files = SourceFiles().Select(file => (Layer: Array.IndexOf(Layers, FolderOf(file)), Lines: File.ReadAllLines(file))).ToList();
        int LayerOf(TypeDefinition type)
        {
            var declaration = new System.Text.RegularExpressions.Regex(
                $@"^(public|internal) (\w+ )*(class|struct|record|enum|interface|delegate [^(]+) {type.Name.Split('`')[0]}\b");
            var homes = files.Where(file => file.Lines.Contains($"namespace {type.Namespace};") && file.Lines.Any(declaration.IsMatch));
            return homes.Select(file => file.Layer).Distinct().ToArray() is [var layer] ? layer : throw new InvalidOperationException($"{type} has no one folder.");
        }

        return module.Types.Where(type => type.Namespace.StartsWith("OrleansLifetime", StringComparison.Ordinal)).ToDictionary(type => type.FullName, LayerOf);
    }

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<TypeReference?> Mentions(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(each => each.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(Signature),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => Mentions(method.Body)),
    ];

    private static IEnumerable<TypeReference> Mentions(MethodBody body) => body.Variables.Select(variable => variable.VariableType).Concat(
        body.Instructions.SelectMany(instruction => instruction.Operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method => Signature(method),
            _ => [],
        }));

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
    [
        method.DeclaringType,
        method.ReturnType,
        .. method.Parameters.Select(parameter => parameter.ParameterType),
        .. (method as GenericInstanceMethod)?.GenericArguments ?? [],
    ];

    /// <summary>The named types within an array, a reference or a generic instance.</summary>
    private static IEnumerable<TypeReference> Parts(TypeReference? type) => type switch
    {
        null or GenericParameter or FunctionPointerType => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification wrapped => Parts(wrapped.ElementType),
        _ => [type],
    };
}
