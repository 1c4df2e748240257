using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime;

/// <summary>The answer to a <see cref="StudyRequest"/>.</summary>
public sealed class StudyAnswer : Answer
{
    private readonly List<ReplicaResult>? replicas;

    /// <param name="replicas">Those that the figures draw; null if none are wanted.</param>
    internal StudyAnswer(StudyResult result, List<ReplicaResult>? replicas, string command)
        : base(() => command, new Remarks(), replicas is not null) => (Result, this.replicas) = (result, replicas);

    /// <summary>The summaries of each cell.</summary>
    public StudyResult Result { get; }

    internal override object Json => Result;

    internal override Report ReportOf(string? table) => StudyTables.Of(Result) with { Figures = () => StudyFigures.Of(Result, replicas ?? []) };
}
