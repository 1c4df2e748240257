using System.Text.Json;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Studies;

/// <summary>The size of one cell.</summary>
/// <param name="CoreSeconds">The estimated time of all the cell's replicas on one core.</param>
public sealed record CellPlan(int Cell, int Setting, int SampleSize, int Replicas, long Fits, double CoreSeconds);

/// <summary>The size of a study and the time that it should take, known before it starts.</summary>
/// <param name="Seconds">The estimated time on <paramref name="Workers"/> cores like this machine's.</param>
public sealed record StudyPlan(
    string Id, string Name, long Replicas, long Fits, int Workers, double Seconds, IReadOnlyList<CellPlan> Cells, IReadOnlyList<string> Warnings, JsonElement Specification)
{
    /// <summary>One line for the console.</summary>
    internal string Describe() =>
        $"{Name}: {NumberText.Count(Cells.Count, "cell")}, {NumberText.Count(Replicas, "replica")}, {NumberText.Count(Fits, "fit")}; "
        + $"{RoughTime(Seconds)} on {NumberText.Count(Workers, "core")}.";

    internal static string RoughTime(double seconds) => seconds switch
    {
        < 1 => "under a second",
        < 100 => $"about {NumberText.Brief(seconds, seconds < 10 ? 1 : 2)} s",
        < 6000 => $"about {NumberText.Brief(seconds / 60, 2)} min",
        < 172_800 => $"about {NumberText.Brief(seconds / 3600, 2)} h",
        _ => $"about {NumberText.Brief(seconds / 86_400, 2)} days",
    };
}
