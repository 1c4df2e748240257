namespace OrleansLifetime.Statistics.Sampling;

/// <summary>How a life test ends for the units that have not failed.</summary>
internal enum CensoringScheme
{
    Random,
    Type1,
    Type2,
    Progressive,
}
