namespace OrleansLifetime.Numerics.Summaries;

internal static class Magnitude
{
    /// <summary>
    /// A power of two near a value's size, or 1 if it has none. In this unit powers neither overflow nor vanish, and no bit is lost.
    /// </summary>
    public static double UnitOf(double value) =>
        double.IsNormal(value) ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) & 0x7FF0000000000000) : 1;
}
