using System.Reflection;
using System.Reflection.Emit;

namespace OrleansLifetime.Rehearsal;

/// <summary>
/// Writes methods as the profile that the ReadyToRun compiler reads (MIBC). That is an assembly whose global method
/// AssemblyDictionary loads, for each group, the names of the assemblies that it needs and then a method. That method loads the group's.
/// </summary>
internal static class MethodList
{
    public static void Write(IEnumerable<MethodBase> methods, string path)
    {
        var assembly = new PersistedAssemblyBuilder(new AssemblyName(Path.GetFileNameWithoutExtension(path)), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule(Path.GetFileName(path));
        MethodBuilder Define(string name) => module.DefineGlobalMethod(name, MethodAttributes.Public | MethodAttributes.Static, typeof(void), []);

        var dictionary = Define("AssemblyDictionary").GetILGenerator();
        foreach (var (index, group) in methods.Where(method => method.DeclaringType is not null).GroupBy(AssembliesOf).Index())
        {
            var members = Define($"Group{index}");
            dictionary.Emit(OpCodes.Ldstr, group.Key);
            dictionary.Emit(OpCodes.Ldtoken, members);
            dictionary.Emit(OpCodes.Pop);
            var body = members.GetILGenerator();
            foreach (var method in group)
            {
                body.Emit(OpCodes.Ldtoken, method is MethodInfo info ? module.GetMethodMetadataToken(info) : module.GetMethodMetadataToken((ConstructorInfo)method));
                body.Emit(OpCodes.Pop);
            }

            body.Emit(OpCodes.Ret);
        }

        dictionary.Emit(OpCodes.Ret);
        module.CreateGlobalFunctions();
        assembly.Save(path);
    }

    /// <summary>The one that defines it, then those of its type arguments, each followed by a semicolon.</summary>
    private static string AssembliesOf(MethodBase method)
    {
        static IEnumerable<Assembly> Of(Type type) => type.HasElementType ? Of(type.GetElementType()!) : [type.Assembly, .. type.GenericTypeArguments.SelectMany(Of)];
        Type[] types = [method.DeclaringType!, .. method.IsGenericMethod ? method.GetGenericArguments() : []];
        return string.Concat(types.SelectMany(Of).Distinct().Select(assembly => $"{assembly.GetName().Name};"));
    }
}
