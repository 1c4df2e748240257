namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>What became of a set of bootstrap refits, both levels together.</summary>
/// <param name="Refits">Resamples fitted.</param>
/// <param name="WithoutEstimate">Those that have no estimate, such as a resample without a failure.</param>
/// <param name="Audited">Those fitted again by a much wider search.</param>
/// <param name="Improved">Audited refits for which that search found a better maximum.</param>
internal readonly record struct RefitTally(long Refits, long WithoutEstimate, long Audited, long Improved)
{
    public static RefitTally operator +(RefitTally a, RefitTally b) =>
        new(a.Refits + b.Refits, a.WithoutEstimate + b.WithoutEstimate, a.Audited + b.Audited, a.Improved + b.Improved);

    public static RefitTally Read(BinaryReader reader) =>
        new(reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64());

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Refits);
        writer.Write7BitEncodedInt64(WithoutEstimate);
        writer.Write7BitEncodedInt64(Audited);
        writer.Write7BitEncodedInt64(Improved);
    }
}
