using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Statistics.Inference.Calibrated;

/// <summary>
/// A hypothesis passes if (1 + the number of simulated statistics as large as the observed one) / (B + 1) exceeds α
/// (Barnard 1963). Samples come in stages, which stop once the answer is certain (Besag and Clifford 1991).
/// </summary>
/// <param name="samples">B.</param>
/// <param name="isWhole">Whether to take all B samples, so that the threshold is known.</param>
internal sealed class MonteCarloTest(Hypothesis hypothesis, double observed, int samples, double alpha, bool isWhole = false)
{
    /// <summary>With coarse inspections, or an estimate on a bound, a simulated statistic can equal the observed one but for rounding.</summary>
    public const double Tie = 1e-6;

    // 0.05 × 100 must count as 5, though 1 − 0.95 is not exactly 0.05.
    private const double Rounding = 1e-9;

    // A stage takes at most so many times the samples before it.
    private const int Growth = 2;

    // Unfinished samples are too few to matter below this share of the Monte Carlo error of the count that is needed.
    private const double NegligibleShareOfError = 0.5;

    private readonly PriorityQueue<double, double> largest = new();
    private int asLarge;

    // Those of them whose constrained climb did not finish, so that they may in truth be smaller.
    private int unfinished;

    public Hypothesis Hypothesis => hypothesis;

    public double Observed => observed;

    public int Done { get; private set; }

    /// <summary>Samples without a statistic. The test is that of the others, as the data had one.</summary>
    public int Lost { get; private set; }

    public bool Passes => PassesWith(asLarge);

    /// <summary>Whether it passes only by statistics that may be too large.</summary>
    public bool IsInDoubt => Passes && !PassesWith(asLarge - unfinished) && unfinished > NegligibleShareOfError * Math.Sqrt(NeededNow);

    /// <summary>Whether so many samples were lost that nothing could have been rejected.</summary>
    public bool IsPowerless => NeededNow == 0;

    public bool SurelyPasses => Passes && !IsInDoubt && !IsPowerless;

    /// <summary>The most samples that it may still take.</summary>
    public int Left => Done == samples || (!isWhole && IsDecided) ? 0 : samples - Done;

    /// <summary>A guess at the samples that it will still take, for a progress bar. Until there are many, χ² gives their rate.</summary>
    public double LikelyLeft => isWhole || Left == 0 ? Left
        : Math.Min(Left, Lacking * (Done + 1.0) / (asLarge + ChiSquaredTail));

    /// <summary>The largest statistic that passes. Without all the samples it is somewhat too low.</summary>
    public double Threshold => IsPowerless ? double.PositiveInfinity
        : largest.UnorderedItems.Select(item => item.Element).OrderDescending().Skip(NeededNow - 1).FirstOrDefault(double.NaN);

    /// <summary>So many statistics as large as the observed one make it pass, unless more samples are lost.</summary>
    private int NeededNow => Needed(samples - Lost, alpha);

    private bool IsDecided => Passes ? !IsInDoubt : FailuresToReject <= 0;

    /// <summary>So many more would make it pass beyond doubt.</summary>
    private int Lacking => NeededNow - asLarge + (IsInDoubt ? unfinished : 0);

    private double ChiSquaredTail => (hypothesis.Side == Side.Two ? 2 : 1) * StandardNormal.Cdf(-Hypothesis.Root(observed));

    /// <summary>So many more samples must fall short before the others cannot make up for them.</summary>
    private int FailuresToReject => samples - Done + asLarge - NeededNow + 1;

    /// <summary>⌊α (B + 1)⌋.</summary>
    public static int Needed(int samples, double alpha) => (int)Math.Floor(alpha * (samples + 1) * (1 + Rounding));

    /// <summary>About how many samples a true hypothesis takes: K / p at the p-value p, but at most B, and p is uniform.</summary>
    public static double ExpectedSamples(int samples, double alpha) =>
        Math.Max(1, Needed(samples, alpha)) is var needed ? needed * (1 + Math.Log((samples + 1.0) / needed)) : 0;

    /// <summary>As many samples as should settle it at the rate seen so far. It depends on the results alone, not on who computed them.</summary>
    public Stage NextStage(int most)
    {
        var toPass = Lacking * (Done + 1.0) / (asLarge + 0.5);
        var size = isWhole ? Left : Math.Min(Math.Min(Math.Ceiling(toPass), Math.Max(Growth * Done, Growth * NeededNow)), FailuresToReject);
        return new Stage(hypothesis, Done, Done + (int)Math.Clamp(size, 1, Math.Min(Left, most)));
    }

    /// <param name="statistics">NaN for a sample that is lost.</param>
    /// <param name="areUnfinished">For each, whether its constrained climb stopped short. Empty if none did.</param>
    public void Add(ReadOnlySpan<double> statistics, ReadOnlySpan<bool> areUnfinished = default)
    {
        var kept = Needed(samples, alpha);
        Done += statistics.Length;
        for (var i = 0; i < statistics.Length; i++)
        {
            var statistic = statistics[i];
            if (statistic >= observed - Tie)
            {
                asLarge++;
                unfinished += !areUnfinished.IsEmpty && areUnfinished[i] ? 1 : 0;
            }

            if (double.IsNaN(statistic))
            {
                Lost++;
            }
            else if (largest.Count < kept)
            {
                largest.Enqueue(statistic, statistic);
            }
            else
            {
                largest.EnqueueDequeue(statistic, statistic);
            }
        }
    }

    private bool PassesWith(int count) => count >= NeededNow || (hypothesis.Side == Side.Two && observed <= Tie);
}
