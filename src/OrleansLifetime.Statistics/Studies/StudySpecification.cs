using OrleansLifetime.Statistics.Intervals;
using OrleansLifetime.Statistics.Intervals.Bootstrap;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>One true setting at one sample size.</summary>
internal sealed record StudyCell(int Index, int Setting, int SampleSize, IReadOnlyDictionary<string, double> Truth);

/// <summary>A validated study.</summary>
internal sealed class StudySpecification
{
    public string Name { get; init; } = "";

    public long Seed { get; init; }

    /// <summary>Replicas in each cell.</summary>
    public int Replicas { get; init; }

    public IReadOnlyList<StudyCell> Cells { get; init; } = [];

    /// <summary>The names of the quantities estimated, in the order of each replica's results.</summary>
    public IReadOnlyList<string> TargetNames { get; init; } = [];

    public IReadOnlyList<IntervalMethod> Methods { get; init; } = [];

    public double Level { get; init; }

    public Side Side { get; init; }

    public BootstrapOptions Bootstrap { get; init; } = new();

    /// <summary>The outer resamples of a replica, which batches divide; 0 without a bootstrap.</summary>
    public int Outer => Methods.Any(IntervalMethods.IsBootstrap) ? Bootstrap.Outer : 0;

    public long TotalReplicas => (long)Replicas * Cells.Count;

    public long FitsPerReplica => 1 + Bootstrap.RefitsFor(Methods);

    public long TotalFits => TotalReplicas * FitsPerReplica;

    /// <summary>The study with every default and definition written out. It parses back to itself and names no file.</summary>
    public string CanonicalJson { get; init; } = "{}";

    public string Id => BatchJob.IdOf(CanonicalJson);

    /// <summary>Reads YAML or JSON.</summary>
    /// <param name="readFile">Gives the text of a file that <c>define</c> names. Without it, as on a server, naming a file is refused.</param>
    /// <param name="definitions">More model definitions, as from <c>--define</c>.</param>
    /// <exception cref="InputException">Names the line and the cause.</exception>
    public static StudySpecification Parse(
        string text, string sourceName, Func<string, string>? readFile = null, IEnumerable<(string Text, string SourceName)>? definitions = null) =>
        throw new NotImplementedException();

    public StudySpecification WithReplicas(int replicas) => throw new NotImplementedException();

    public StudySpecification WithSeed(long seed) => throw new NotImplementedException();

    /// <summary>The true value of each target in a cell; NaN for a parameter that the true model lacks.</summary>
    public IReadOnlyList<double> TrueValues(int cell) => throw new NotImplementedException();
}
