using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Calls;

/// <summary>What this silo takes of a fit or a comparison.</summary>
internal sealed class CallLimits(MemoryPlan memory, WorkSettings settings)
{
    // The request as it came, as text and as a file; and a row as it is read, in a list that doubles.
    private const int CopiesOfRequest = 5, BytesPerReadRow = 150;

    // Every second letter may start a cell, in each of several layouts.
    private const int BytesPerSampledLetter = 200;

    // A fit with its summits, its tables and its JSON; and a figure as a chart, as SVG and in the report.
    private const int BytesPerFit = 20_000, BytesPerTarget = 1000, BytesPerFigure = 200_000;

    // The fitted curves; each target adds a profile and a bootstrap distribution.
    private const int FiguresPerSample = 8, FiguresPerTarget = 2;

    public Call Parse(CallKind kind, ReadOnlyMemory<byte> json)
    {
        var (call, room) = (Call.Parse(kind, json), memory.Calls.Capacity);
        var limits = new ReadLimits((int)Math.Min(new ReadLimits().Rows, room / BytesPerReadRow), WorkbookBytes: room / 2, SampleLength: room / BytesPerSampledLetter);
        return call with { Request = call.Request with { Limits = limits } };
    }

    /// <summary>Finds every mistake that shows before any work.</summary>
    /// <exception cref="InputException">The request has one.</exception>
    /// <exception cref="ServiceException">It is too large.</exception>
    public CallOrder Check(CallKind kind, byte[] json)
    {
        var call = Parse(kind, json);
        var plan = RequestPlan.Of(call.Request, new Remarks());

        // Every group is asked the same. One analysis runs at a time, while the results of all are kept.
        var groups = plan.Data.Groups;
        var analyses = plan.AnalysesOf(groups.MaxBy(group => group.Data.Rows.Length)!);
        Limits.Check("request", groups.Count * analyses.Sum(FitsOf), settings.MaxFits, "fit", "--max-fits");
        var work = analyses.Select(each => RoughMemory.OfItems(each, SimulationKind.Bootstrap, each.Intervals.Outer)).MaxBy(needed => needed.Total);
        var drawn = analyses.Take(!call.Request.Plots ? 0 : kind == CallKind.Fits ? analyses.Count : 1);
        var kept = (CopiesOfRequest * json.LongLength) + (groups.Count * (analyses.Sum(BytesOfResult) + drawn.Sum(BytesOfFigures)));
        var needed = work with { Results = kept };
        Limits.Check("The request", needed, memory.Calls.Capacity);
        return new CallOrder(EnumText.NameOf(kind), json, needed.Total);
    }

    private static double FitsOf(AnalysisRequest each) => 1.0 + each.Intervals.Refits + each.Intervals.CalibrationSamples + each.DistanceSamples;

    private static long BytesOfResult(AnalysisRequest each) =>
        BytesPerFit + (each.Intervals.Targets.Count * (BytesPerTarget + ((long)each.Intervals.Outer * RoughMemory.BytesPerReplicate)));

    private static long BytesOfFigures(AnalysisRequest each) => BytesPerFigure * (FiguresPerSample + ((long)FiguresPerTarget * each.Intervals.Targets.Count));
}
