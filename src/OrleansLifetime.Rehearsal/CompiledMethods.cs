using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace OrleansLifetime.Rehearsal;

/// <summary>Listens for the methods that the runtime compiles.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const EventKeywords Jit = (EventKeywords)0x10;
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    // The flag of a method that was generated at run time, such as a kernel's loop.
    private const uint Dynamic = 1;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly ConcurrentQueue<nint> handles = [];
    private readonly TaskCompletionSource caughtUp = new();

    /// <summary>Stops listening, and gives the methods in the order in which they first ran.</summary>
    public IEnumerable<MethodBase> Finish()
    {
        // Events arrive late but in order, so this one comes last.
        LastToBeCompiled();
        caughtUp.Task.Wait(Patience);
        Dispose();

        // The public way wants the declaring type of a generic type's method, which is what is not known.
        var infoOf = typeof(RuntimeMethodHandle).GetMethod("GetMethodInfo", Hidden)!;
        var methodOf = typeof(object).GetType().GetMethod("GetMethodBase", Hidden, [infoOf.ReturnType])!;
        return handles.Distinct().Select(handle => methodOf.Invoke(null, [infoOf.Invoke(RuntimeMethodHandle.FromIntPtr(handle), null)])).OfType<MethodBase>();
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, Jit);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        object? Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)];
        if (eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) is not true || caughtUp.Task.IsCompleted)
        {
            return;
        }

        if (Field("MethodName") is nameof(LastToBeCompiled))
        {
            caughtUp.SetResult();
        }
        else if (Field("MethodFlags") is uint flags && (flags & Dynamic) == 0 && Field("MethodID") is ulong id && Field("MethodToken") is not 0u)
        {
            handles.Enqueue((nint)id);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void LastToBeCompiled()
    {
    }
}
