using OrleansLifetime.Rehearsal;

/// <summary>
/// Loaded into a run of the console by DOTNET_STARTUP_HOOKS, which wants this name in no namespace. As the run ends, it writes
/// the methods that ran to the file that LIFETIME_REHEARSAL names.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        var path = Environment.GetEnvironmentVariable("LIFETIME_REHEARSAL") ?? throw new InvalidOperationException("Set LIFETIME_REHEARSAL to a file.");
        var compiled = new CompiledMethods();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => MethodList.Write(compiled.Finish(), path);
    }
}
