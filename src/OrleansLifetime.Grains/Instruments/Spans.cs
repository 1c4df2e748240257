using System.Diagnostics;
using System.Numerics;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Instruments;

/// <summary>
/// The spans of one trace: console, study, replica, batch. The parent travels in Orleans' request context; Orleans' own
/// propagation is left off, as it would add a span for every poll. Only cells, replicas and resamples whose number is 0 or a
/// power of two are traced, so a trace grows with the logarithm of its study, and every silo picks the same.
/// </summary>
internal static class Spans
{
    public const string SourceName = "OrleansLifetime";
    public const string Header = "traceparent";

    public static ActivitySource Source { get; } = new(SourceName);

    /// <summary>The W3C id of the span that this request belongs to, and that calls made from here will belong to.</summary>
    public static string? Parent
    {
        get => RequestContext.Get(Header) as string;
        set
        {
            if (value is not null && ActivityContext.TryParse(value, null, out _))
            {
                RequestContext.Set(Header, value);
            }
        }
    }

    /// <summary>One run of a study, which becomes the parent of the calls that follow.</summary>
    /// <param name="submitter">The span that submitted it; without one it starts a trace.</param>
    public static Activity? StartStudy(string study, string name, string? submitter)
    {
        Activity.Current = null;
        var span = Start("study", submitter)?.SetTag("lifetime.study", study).SetTag("lifetime.name", name);
        Parent = span?.Id;
        return span;
    }

    public static Activity? StartReplicas(string name, ReplicaRange range) => IsSampled(range)
        ? StartChild(name)?.SetTag("lifetime.cell", range.Cell).SetTag("lifetime.replica", range.From).SetTag("lifetime.replicas", range.Count)
        : null;

    public static Activity? StartBatch(BatchUnit unit) => IsSampled(new ReplicaRange(unit.Cell, unit.Replica, 1)) ? StartBatch(unit.From, unit.To) : null;

    public static Activity? StartBatch(int from, int to) =>
        HoldsSampled(from, to) ? StartChild("batch")?.SetTag("lifetime.outer.from", from).SetTag("lifetime.outer.to", to) : null;

    /// <summary>Notes how a unit ended. The span's time beyond the computing went on queueing and storing.</summary>
    public static void Describe(this Activity span, UnitReport report) => span
        .SetTag("lifetime.outcome", Statistics.EnumText.NameOf(report.Outcome))
        .SetTag("lifetime.fits", report.Fits)
        .SetTag("lifetime.compute_seconds", report.Seconds)
        .SetStatus(report.Outcome == UnitOutcome.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Unset, report.Message);

    private static bool IsSampled(ReplicaRange range) => HoldsSampled(range.Cell, range.Cell + 1) && HoldsSampled(range.From, range.From + range.Count);

    // Rounding leaves 0 as it is.
    private static bool HoldsSampled(int from, int to) => BitOperations.RoundUpToPowerOf2((uint)from) < to;

    private static Activity? StartChild(string name) => Parent is { } parent ? Start(name, parent) : null;

    private static Activity? Start(string name, string? parent) =>
        Source.StartActivity(name, ActivityKind.Internal, ActivityContext.TryParse(parent, null, isRemote: true, out var context) ? context : default);
}
