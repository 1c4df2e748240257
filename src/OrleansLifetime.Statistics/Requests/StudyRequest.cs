using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime;

/// <summary>What <c>lifetime study run</c> is asked.</summary>
public sealed record StudyRequest
{
    private readonly string text;
    private readonly string sourceName;
    private readonly string? folder;

    /// <param name="folder">Where the files that it names are; null if it may name none.</param>
    internal StudyRequest(string text, string sourceName, string? folder) => (this.text, this.sourceName, this.folder) = (text, sourceName, folder);

    /// <summary>Replicas in each cell, instead of the file's.</summary>
    public int? Replicas { get; init; }

    /// <summary>The seed, instead of the file's.</summary>
    public long? Seed { get; init; }

    /// <inheritdoc cref="ModelRequest.Define"/>
    public IReadOnlyList<string> Define { get; init => field = [.. value ?? []]; } = [];

    /// <summary>Whether to read the replicas that figures and the report need.</summary>
    public bool Plots { get; init; }

    /// <summary>Gets CSV with a row for each replica, target and method.</summary>
    public TextWriter? Rows { get; init; }

    /// <inheritdoc cref="ModelRequest.DefineFiles"/>
    internal IReadOnlyList<string>? DefineFiles { get; init; }

    /// <summary>A study file, in YAML or JSON. It may name files of definitions beside it.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static StudyRequest FromFile(string path) => new(TextFile.Read(path), path, Path.GetDirectoryName(path) ?? "");

    /// <summary>The text of a study file, which names no other file.</summary>
    public static StudyRequest FromText(string text) => new(text, "the study", folder: null);

    /// <exception cref="InputException">Names the line and the cause.</exception>
    internal StudySpecification Parse()
    {
        var study = StudySpecification.Parse(
            text,
            sourceName,
            readFile: folder is null ? null : name => TextFile.Read(Path.Combine(folder, name)),
            SharedOptions.Named(Define, DefineFiles).Select(definition => (definition.Text, definition.SourceName)));
        study = Replicas is { } replicas ? study.WithReplicas(replicas) : study;
        return Seed is { } seed ? study.WithSeed(seed) : study;
    }
}
