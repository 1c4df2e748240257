using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>What a survey of pilots has found, in the coordinates of one parameter space. Small, and shared between threads.</summary>
/// <param name="Outposts">The most scattered of the maxima and ridges; none where one hill is all that there can be.</param>
internal sealed record Seeding(Seeds Seeds, double Margin, double[][] Outposts)
{
    public const int FewestPilots = 32;
    public const int UsualPilots = 200;

    /// <summary>In up to so many, a few hundred seeds cover all the places where maxima lie.</summary>
    public const int FewDimensions = 3;

    // A pilot costs about as much as so many refits.
    private const int RefitsPerPilot = 16;

    // Fewer refits than these do not repay the trial of single precision, or for a lone data set its compiling.
    private const int FewestRefitsForSingles = 400, FewestRefitsToCompile = 10_000;

    /// <summary>Whether pilots have shown single precision to be accurate.</summary>
    public bool SinglesServe { get; init; }

    /// <summary>For simulated samples with more than one basin.</summary>
    public Knots? Knots { get; init; }

    /// <summary>For each kind of term, where pilots have shown that large simulated samples can be condensed.</summary>
    public Bins?[]? Bins { get; init; }

    /// <summary>For the single case bootstraps of a cell's replicas.</summary>
    public CellNodes? Nodes { get; init; }

    /// <summary>A seed of every further basin, for an objective whose terms depend on the other rows and so cannot be tabulated.</summary>
    public double[][] Unscored { get; init; } = [];

    /// <summary>For refits by the thousand.</summary>
    public Itinerary Brisk => new(Seeds, Margin, Unscored);

    /// <summary>For the refits that become one data set's limits.</summary>
    public Itinerary WithOutposts => new(Seeds, Margin, [.. Unscored, .. Outposts]);

    /// <summary>For a sample's own fit. In few dimensions, the climbs in known basins can replace up to half of the outposts.</summary>
    public Itinerary Wary => new(
        Seeds,
        Tolerances.ResampleGap,
        Seeds[0].Length > FewDimensions ? [.. Unscored, .. Outposts] : [.. Unscored, .. Outposts.Take(Math.Max(Basins.Most / 2, Basins.Most + 1 - Seeds.OneOfEachBasin.Length))]);

    public static int PilotsFor(long refits) => (int)Math.Clamp(refits / RefitsPerPilot, FewestPilots, UsualPilots);

    public static bool TriesSingles(RefitSpace problem, long refits) =>
        refits >= (problem.IsReal ? FewestRefitsToCompile : FewestRefitsForSingles)
        && problem.NoiseOfSingles < Tolerances.Miss / 2
        && !TermKernels.Of(problem.Space.Law, problem.Space.Law.UsualKind).CallsPrimitives;

    public static Seeding Of(RefitSpace problem, Basins basins, IEnumerable<double[]> ridges, int pilots)
    {
        var dimension = problem.Dimension;
        var rows = basins.Members.Length == 1 ? 8 : dimension <= FewDimensions ? 32 : Shortlist.MostSeeds / Seeds.Columns;

        // A seed lies further below its basin's maximum with more dimensions and with fewer pilots. The constants were
        // measured on NHG and ELG-Weibull.
        var margin = (0.6 + (0.9 * Math.Max(0, dimension - FewDimensions))) * Math.Sqrt((double)UsualPilots / pilots);
        var outposts = GlobalSearch.IsSimple(problem.Space) && basins.Members.Length == 1
            ? []
            : Basins.FarthestFirst([.. ridges, .. basins.Members.SelectMany(members => members)], Basins.Most);
        var seeds = new Seeds(basins, rows);
        return new Seeding(seeds, margin, [.. outposts]) { Unscored = problem.Space.Law.Estimator == Estimator.Mle ? [] : seeds.OneOfEachBasin[1..] };
    }
}
