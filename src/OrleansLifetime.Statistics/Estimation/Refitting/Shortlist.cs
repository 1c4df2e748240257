using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>One resample's best seed in each column, which it tries in order of their log-likelihood, one for each basin.</summary>
internal struct Shortlist
{
    // A score's lowest bits hold its seed's number, so that the largest score names its seed.
    private const int SeedBits = 0x1FF;

    private Vector256<float> scores;

    /// <summary>Scores are log-likelihoods less the <paramref name="baseline"/>, and are tagged.</summary>
    public Shortlist(Vector256<float> scores, double baseline) => (this.scores, Baseline) = (scores, baseline);

    public static Vector256<float> Nothing => Vector256.Create(float.NegativeInfinity);

    /// <summary>For resamples that are not scored.</summary>
    public static Shortlist FirstSeedOnly => new(Nothing.WithElement(0, 0), 0);

    public static int MostSeeds => SeedBits + 1;

    public double Baseline { get; }

    /// <summary>The log-likelihood of the best seed left.</summary>
    public readonly double Best => Baseline + BestScore();

    /// <summary>Clears the lowest bits of finite scores, and sets these bits of their seeds' numbers there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Tagged(Vector256<float> scores, int seed) =>
        ((scores.AsInt32() & Vector256.Create(~SeedBits)) | Vector256.Create(seed)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Tagged(Vector512<float> scores, int seed) =>
        ((scores.AsInt32() & Vector512.Create(~SeedBits)) | Vector512.Create(seed)).AsSingle();

    /// <summary>Takes in the tagged scores of one seed in each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(Vector256<float> tagged) => scores = Vector256.MaxNative(scores, tagged);

    /// <summary>Takes the best seed left, if its log-likelihood is above the floor, and strikes out its basin. Otherwise −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take(Seeds seeds, double floor)
    {
        var best = BestScore();
        if (!(Baseline + best > floor))
        {
            return -1;
        }

        var seed = BitConverter.SingleToInt32Bits(best) & SeedBits;
        var struck = Vector256.Create(seeds.BasinColumns[seed % Seeds.Columns]) & Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        scores = Vector256.ConditionalSelect(Vector256.Equals(struck, Vector256<uint>.Zero).AsSingle(), scores, Nothing);
        return seed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly float BestScore()
    {
        var half = Vector128.MaxNative(scores.GetLower(), scores.GetUpper());
        half = Vector128.MaxNative(half, Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(half, Vector128.Shuffle(half, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }
}
