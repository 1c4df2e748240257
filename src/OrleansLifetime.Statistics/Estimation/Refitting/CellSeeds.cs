using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>
/// A replica is a resample of the truth, so all the replicas of a cell can share seeds, and so can their own resamples.
/// Immutable, and a function of the design and the key alone.
/// </summary>
/// <param name="Problem">That of one pilot, whose coordinates all the replicas use.</param>
internal sealed record CellSeeds(RefitSpace Problem, FitOptions Options, Seeding Seeding)
{
    private const int Pilots = 256;

    // A cell's seeds lie further from a resample's maxima than its sample's own would. With this, NHG's refits miss no more often.
    private const double WiderMargin = 2;

    // So many more pilots get a search of their own, against which the seeds are then tried.
    private const int SimpleWitnesses = 16;
    private const int Witnesses = 64;

    /// <summary>For maximum likelihood, and samples that fit into the lanes. Null where seeds cannot be trusted to lead to the maxima that a sample's own search finds.</summary>
    public static CellSeeds? Survey(Model model, FitOptions options, PilotDesign design, RandomKey key, CancellationToken cancellation)
    {
        var witnesses = new List<FitResult>();
        for (var i = 0; i < (witnesses is [var first, ..] && !GlobalSearch.IsSimple(first.Space) ? Witnesses : SimpleWitnesses); i++)
        {
            var fit = Fitter.Fit(model, design.Plan.Draw(design.Law, key.With("witnesses").With(i)), options, cancellation);
            if (fit.FreeParameters == 0 || (fit.HasEstimate && IsRugged(fit)))
            {
                return null;
            }

            witnesses.AddRange(fit.HasEstimate ? [fit] : []);
        }

        if (witnesses.Find(fit => fit.IsRegular) is not { } reference)
        {
            return null;
        }

        var seeding = SampleSearch.Survey(new RefitProblem(reference), design, Pilots, fits: long.MaxValue, key, cancellation);
        var seeds = new CellSeeds(new RefitSpace(reference), reference.Options, seeding with { Margin = WiderMargin * seeding.Margin });
        var seeded = new ReplicaFitter(seeds, design.Plan.Rows).Fit([.. witnesses.Select(fit => fit.Data)], cancellation);
        return witnesses.Zip(seeded).Any(pair => pair.First.LogLikelihood > pair.Second.LogLikelihood + Tolerances.Miss) ? null : seeds;
    }

    /// <summary>Spikes, edges and far ridges move from one sample to the next.</summary>
    private static bool IsRugged(FitResult fit) => fit.IsUnbounded || !(fit.Lead >= Tolerances.ResampleGap);
}
