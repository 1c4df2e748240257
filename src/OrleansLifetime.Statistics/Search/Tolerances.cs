namespace OrleansLifetime.Statistics.Search;

/// <summary>
/// The thresholds that every rung of the search and every profile share. Heights are in log-likelihood. Distances are in
/// search coordinates, which are mostly logarithms, so that 2.3 is a factor of ten.
/// </summary>
internal static class Tolerances
{
    /// <summary>A climb stops at this promised gain: soon enough that its derivatives on a ridge are still accurate.</summary>
    public const double ClimbGain = 1e-7;

    /// <summary>The gain left at a point that is reported, which puts it within a millionth of a standard error.</summary>
    public const double FinalGain = 1e-12;

    /// <summary>A change below this is level ground: above the noise of a climb, and far below what any test could tell.</summary>
    public const double Level = 1e-4;

    /// <summary>Maxima this close in height are one maximum, reached by different climbs or in different labels.</summary>
    public const double SameHeight = 1e-3;

    /// <summary>A maximum that is higher by less than this changes no limit to speak of, and is no miss.</summary>
    public const double Miss = 0.01;

    /// <summary>A summit this little below the best is its rival: a 95% interval reaches 1.92 down, and a ridge may rise.</summary>
    public const double RivalGap = 2;

    /// <summary>A summit g below the best overtakes it in about Φ(−√(g / 2)) of resamples: one in a hundred at this gap.</summary>
    public const double ResampleGap = 10;

    /// <summary>A law that ends at an outlier gains about this much in the resamples that lack the outlier.</summary>
    public const double EdgeGap = 25;

    /// <summary>Within this of the middle, a factor of 22,000, formulas keep their digits and no spike has formed.</summary>
    public const double Moderate = 10;

    /// <summary>Further than this from the middle, a curvature may be nothing but rounding.</summary>
    public const double FurthestTrusted = 16;

    /// <summary>Up to this variance in every coordinate a curvature shows a maximum. Beyond it, profiles are walked.</summary>
    public const double LargestTrustedVariance = 100;

    /// <summary>A gentler slope against a bound may be the rounding of a flat direction.</summary>
    public const double PressingSlope = 1e-5;

    // A sum of many terms keeps about twelve digits.
    private const double RoundingOfSum = 1e-12;

    /// <summary>A tolerance for heights near this value, widened where their rounding is larger.</summary>
    public static double At(double value, double tolerance) =>
        double.IsFinite(value) ? Math.Max(tolerance, RoundingOfSum * Math.Abs(value)) : tolerance;

    /// <summary>Whether a height is above another by more than the tolerance.</summary>
    public static bool Exceeds(this double value, double other, double tolerance) => value > other + At(other, tolerance);
}
