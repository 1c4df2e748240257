using System.Text.Json;

namespace OrleansLifetime.Statistics.Studies;

/// <param name="CoreSeconds">The estimated time of all the cell's replicas on one core.</param>
internal sealed record CellPlan(int Cell, int Setting, int SampleSize, int Replicas, long Fits, double CoreSeconds);

/// <summary>The size of a study and the time that it should take, known before it starts.</summary>
/// <param name="Seconds">The estimated time on <paramref name="Workers"/> cores like this machine's.</param>
internal sealed record StudyPlan(
    string Id, string Name, long Replicas, long Fits, int Workers, double Seconds, IReadOnlyList<CellPlan> Cells, IReadOnlyList<string> Warnings, JsonElement Specification)
{
    /// <summary>Times a few fits at the smallest and the largest sample size, and scales up.</summary>
    /// <param name="thorough">Spends a second or two, as a dry run can; otherwise about a hundredth of the study's time at most.</param>
    public static StudyPlan Estimate(StudyEngine engine, int workers, bool thorough, CancellationToken cancellation)
    {
        var study = engine.Study;
        var rough = study.Cells.Sum(cell => engine.RoughSecondsPerReplica(cell.Index)) * study.Replicas;
        var budget = thorough ? 0.75 : Math.Min(rough / 400, 0.75);
        var (small, large) = (study.Cells.MinBy(cell => cell.SampleSize)!, study.Cells.MaxBy(cell => cell.SampleSize)!);

        // The largest goes first and so takes the rest of the warm-up, which matters less to it.
        var slow = engine.MeasureSecondsPerReplica(large.Index, budget, cancellation);
        var fast = small == large ? slow : engine.MeasureSecondsPerReplica(small.Index, budget, cancellation);
        double SecondsAt(int size) => small == large ? slow : fast + ((slow - fast) * (size - small.SampleSize) / (large.SampleSize - small.SampleSize));

        CellPlan[] cells = [.. study.Cells.Select(cell => new CellPlan(
            cell.Index, cell.Setting, cell.SampleSize, study.Replicas, study.Replicas * study.FitsPerReplica, study.Replicas * SecondsAt(cell.SampleSize)))];
        return new StudyPlan(
            study.Id, study.Name, study.TotalReplicas, study.TotalFits, workers, cells.Sum(cell => cell.CoreSeconds) / workers,
            cells, [.. StudyWarnings.OfDesign(study)], JsonElement.Parse(study.CanonicalJson));
    }

    /// <summary>One line for the console.</summary>
    public string Describe() =>
        $"{Name}: {NumberText.Count(Cells.Count, "cell")}, {NumberText.Count(Replicas, "replica")}, {NumberText.Count(Fits, "fit")}; "
        + $"{RoughTime(Seconds)} on {NumberText.Count(Workers, "core")}.";

    public static string RoughTime(double seconds) => seconds switch
    {
        < 1 => "under a second",
        < 100 => $"about {NumberText.Brief(seconds, seconds < 10 ? 1 : 2)} s",
        < 6000 => $"about {NumberText.Brief(seconds / 60, 2)} min",
        < 172_800 => $"about {NumberText.Brief(seconds / 3600, 2)} h",
        _ => $"about {NumberText.Brief(seconds / 86_400, 2)} days",
    };
}
