namespace OrleansLifetime.Numerics;

/// <summary>Raised with any change that can alter a bit of a result, so that no study mixes two versions' numbers.</summary>
internal static class NumericsVersion
{
    public const int Current = 2;
}
