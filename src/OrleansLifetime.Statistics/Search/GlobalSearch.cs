using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// Finds the maxima of a sample's likelihood by Newton's method from many starts (Rinnooy Kan and Timmer 1987). Its effort
/// is a ladder: what a few starts find is accepted only if it is plain and plainly the best. Otherwise the full search
/// begins afresh, so that a hard sample gets the same answer from whichever rung it came.
/// </summary>
internal sealed class GlobalSearch
{
    private const int Batch = 16;

    // The points of each kind in the stand-in for a large sample. A box has no far corners in which detail would matter.
    private const int RoughStandIn = 10;
    private const int QuickStandIn = 50;
    private const int FullStandIn = 200;

    // Most climbs that are still going after so many steps are crawling along one ridge, so only the highest get more.
    private const int FirstIterations = 30;
    private const int FurtherIterations = 300;

    // A best summit that fewer climbs reached has a small basin, and there may be others like it.
    private const int FewestWitnesses = 3;

    // The starts are the same for every sample, so that a fit depends on its sample alone.
    private static readonly RandomKey Key = RandomKey.FromSeed(0).With("search");

    private readonly Landscape whole;
    private readonly Landscape searched;
    private readonly ParameterSpace space;
    private readonly List<Summit> found = [];
    private RandomSource random = Key.With("starts").Open();
    private Peak? spikeOnRay;

    private GlobalSearch(Landscape landscape, int standIn) =>
        (whole, searched, space) = (landscape, landscape.Condensed(standIn), landscape.Space);

    /// <summary>A law with one shape and a scale seldom has a second hill. A larger one may, whatever is held fixed.</summary>
    public static bool IsSimple(ParameterSpace space) => (space.Model.Regression?.First ?? space.Model.Parameters.Count) <= 2;

    public static Findings Run(Landscape landscape, FitOptions options)
    {
        var rough = landscape.Space.IsBoxed && landscape.Dimension > 2;
        var first = options.Effort switch
        {
            SearchEffort.Quick => new GlobalSearch(landscape, rough ? RoughStandIn : QuickStandIn).Glance(),
            SearchEffort.Swarm => new GlobalSearch(landscape, FullStandIn).BySwarm(options.Swarm),
            SearchEffort.Thorough => null,
        };
        return first ?? new GlobalSearch(landscape, FullStandIn).InFull(options.Swarm);
    }

    /// <summary>The summits at distinct heights, highest first. Of several at one height, that with the most moderate parameters.</summary>
    public static List<Summit> Distinct(ParameterSpace space, IEnumerable<Summit> summits)
    {
        const double Nearer = 0.1;
        var (distinct, height) = (new List<Summit>(), double.PositiveInfinity);
        foreach (var summit in summits.Where(summit => double.IsFinite(summit.Value)).OrderByDescending(summit => summit.Value))
        {
            if (height.Exceeds(summit.Value, Tolerances.Level / 10))
            {
                height = summit.Value;
                distinct.Add(summit);
            }
            else if (summit.IsSettled && space.Remoteness(summit.Point) < space.Remoteness(distinct[^1].Point) - Nearer)
            {
                distinct[^1] = summit;
            }
        }

        return distinct;
    }

    private Findings? Glance()
    {
        Climb([space.Middle, .. Starts.Scattered(searched, (IsSimple(space) ? Batch / 2 : Batch) - 1, ref random)]);
        Climb(IsSimple(space) ? [] : Starts.Corners(space));
        return IfPlain(FewestWitnesses);
    }

    private Findings? BySwarm(SwarmOptions swarm)
    {
        ClimbFromSwarm(swarm);
        return IfPlain(witnesses: 1);
    }

    private Findings InFull(SwarmOptions swarm)
    {
        Climb([space.Middle, .. Starts.Scattered(searched, ((IsSimple(space) ? 3 : 6) * Batch) - 1, ref random)]);
        Climb(IsSimple(space) ? [] : Starts.Corners(space));

        // The way up a spike is long, and lies far below the best summit.
        Climb(IsSimple(space) ? [] : [.. Starts.Sharp(searched).Select(start => start.Point)], FurtherIterations / 3);
        ClimbFromSwarm(swarm);
        ProbeFarOut();
        JumpWhileFruitful();
        FinishClimbs();
        spikeOnRay ??= Spikes.OnRay(searched);
        return Conclude();
    }

    private void Climb(IReadOnlyList<double[]> starts, int iterations = FirstIterations) => Keep(searched.Climb(starts, iterations));

    private void Keep(IEnumerable<Summit> summits) =>
        found.AddRange(summits.Where(summit => double.IsFinite(summit.Value) && !Soundness.IsBroken(searched, summit.Point)).Select(searched.InOrder));

    /// <summary>A particle swarm (Kennedy and Eberhart 1995) heads for the highest value, which may be a spike, so several leaders climb.</summary>
    private void ClimbFromSwarm(SwarmOptions swarm) =>
        Climb(searched.Objective.SwarmLeaders(space.StartBox, swarm, Key.With("swarm"), Batch / 2, separation: 1, searched.Cancellation));

    private void ProbeFarOut(bool unless = false)
    {
        if (!unless && !space.IsBoxed && Leading(1) is [var best])
        {
            Keep(FarProbes.Climb(searched, best));
            spikeOnRay = Spikes.OnRay(searched);
        }
    }

    /// <summary>Jumps from the leading summits, and more scattered starts, for as long as they find new hills among the leaders.</summary>
    private void JumpWhileFruitful()
    {
        const int MostRounds = 8;
        const int Leaders = 4;
        var patience = space.Dimension < 4 ? 1 : 2;
        var allAgree = found.TrueForAll(summit => summit.End == ClimbEnd.Peak) && Distinct(space, found).Count == 1;
        for (int round = 0, fruitless = 0; round < MostRounds && fruitless < patience && !allAgree; round++)
        {
            var known = Leading(Leaders);
            var starts = Starts.Scattered(searched, 2 * Batch, ref random);
            for (var i = 0; i < 2 * Batch && known.Count > 0; i++)
            {
                starts.Add(Starts.Jump(space, known[i % known.Count].Point, ref random));
            }

            Climb(starts);
            bool IsNew(Summit summit) => known.TrueForAll(old => Math.Abs(old.Value - summit.Value) > Tolerances.SameHeight);
            fruitless = Leading(Leaders).Exists(summit => summit.End == ClimbEnd.Peak && IsNew(summit)) ? 0 : fruitless + 1;
        }
    }

    /// <summary>The highest climbs that ran out of steps get more. One that goes on into lost precision counts where it stood.</summary>
    private void FinishClimbs()
    {
        const double Hopeless = 10 * Tolerances.ResampleGap;
        var floor = Leading(1) is [var best] ? best.Value - Hopeless : double.NegativeInfinity;
        var unfinished = Distinct(space, found.Where(summit => !summit.IsSettled && summit.Value > floor)).Take(Batch).ToList();
        var further = searched.Climb([.. unfinished.Select(summit => summit.Point)], FurtherIterations);
        found.RemoveAll(summit => !summit.IsSettled);
        found.AddRange(further.Zip(unfinished, (now, stood) => Soundness.IsBroken(searched, now.Point) ? stood : searched.InOrder(now)));
    }

    private List<Summit> Leading(int count) => [.. Distinct(space, found).Where(summit => Verdict.IsEstimate(searched, summit)).Take(count)];

    private Findings? IfPlain(int witnesses)
    {
        ProbeFarOut(unless: IsSimple(space));
        FinishClimbs();
        var plainlyBest = Leading(1) is [var best]
            && found.Count(summit => Math.Abs(summit.Value - best.Value) < Tolerances.Miss) >= witnesses
            && LeadOverDoubtful() >= Tolerances.ResampleGap;
        return plainlyBest && Conclude() is { Maxima: [{ SpikeTime: null }, ..] } findings ? findings : null;
    }

    /// <inheritdoc cref="Findings.Lead"/>
    private double LeadOverDoubtful()
    {
        var top = Leading(1) is [var best] ? best.Value : double.NaN;

        // A slow climb that has all but reached the height of a finished one is on its way there.
        bool IsFollower(Summit slow) => found.Exists(other => other.IsSettled && other.Value - slow.Value is >= 0 and < Tolerances.Miss);

        // Where spikes exist, even a slight rise without end changes which summit is the estimate.
        var gainLeft = spikeOnRay is null ? Tolerances.Miss : Tolerances.SameHeight;
        var doubtful = Distinct(space, found.Where(summit => summit.Value > top - Tolerances.EdgeGap && (summit.IsSettled || !IsFollower(summit))))
            .Find(summit => !Verdict.IsPlain(searched, summit, gainLeft) && Spikes.Formed(searched, summit.Point) is null);
        return top - (doubtful?.Value ?? double.NegativeInfinity);
    }

    private Findings Conclude()
    {
        var summits = Distinct(space, found);
        if (searched.Sample == whole.Sample)
        {
            return new Findings(whole, summits, spikeOnRay) { Lead = LeadOverDoubtful() };
        }

        var verdict = new Verdict(searched);
        var spikes = summits.ConvertAll(summit => Verdict.IsPlain(searched, summit) ? null : verdict.AsSpike(summit));
        var smooth = summits.Where((_, i) => spikes[i] is null).ToList();
        var spike = spikes.Find(each => each is not null) ?? spikeOnRay;
        return new Findings(whole, OnWholeSample(smooth.Count > 0 ? smooth : summits), spike) { Lead = LeadOverDoubtful() };
    }

    /// <summary>Only the stand-in's leading summits are climbed again. Its heights err by up to a share of the units.</summary>
    private List<Summit> OnWholeSample(List<Summit> summits)
    {
        const double ErrorPerUnit = 0.002;
        var gap = (Tolerances.ResampleGap / 2) + (ErrorPerUnit * whole.Sample.Units);
        var leaders = summits.TakeWhile(summit => summit.Value > summits[0].Value - gap).Take(Batch / 2);
        var climbed = whole.Climb([.. leaders.Select(summit => summit.Point)], FurtherIterations);
        return Distinct(space, climbed.Where(summit => !Soundness.IsBroken(whole, summit.Point)).Select(whole.InOrder));
    }
}
