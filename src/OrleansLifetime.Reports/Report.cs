using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Reports;

/// <summary>Everything that one command has to show.</summary>
internal sealed record Report(string Title, IReadOnlyList<Table> Tables)
{
    /// <summary>Sentences on what was analysed, such as the echo of the data, for the head of the HTML report.</summary>
    public IReadOnlyList<string> Preamble { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Called only when figures are asked for, so that plain output pays nothing for them.</summary>
    public Func<IEnumerable<Figure>>? Figures { get; init; }
}
