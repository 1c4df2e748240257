using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>A test for each cell of a design, with its own end and its own withdrawals.</summary>
internal sealed class JoinedPlan(SamplingPlan[] cells) : SamplingPlan
{
    public override int Rows { get; } = cells.Sum(cell => cell.Rows);

    public override Covariates? Covariates => cells[0].Covariates;

    protected override void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare)
    {
        foreach (var cell in cells)
        {
            FillBy(cell, rows[..cell.Rows], law, ref random, times, spare);
            rows = rows[cell.Rows..];
        }
    }
}
