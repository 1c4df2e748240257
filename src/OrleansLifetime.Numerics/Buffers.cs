namespace OrleansLifetime.Numerics;

internal static class Buffers
{
    /// <summary>So many places of an array that is reused, and replaced if it is too short. The contents are not kept.</summary>
    public static Span<T> Grow<T>(ref T[] array, int length)
    {
        array = array.Length < length ? new T[length] : array;
        return array.AsSpan(0, length);
    }
}
