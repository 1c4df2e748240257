namespace OrleansLifetime.Numerics.Randomness;

/// <summary>Binomial draws in plain arithmetic, so the same on every machine, in time proportional to the standard deviation.</summary>
internal static class Binomial
{
    private const double Negligible = 1e-18;

    public static long Draw(long trials, double probability, ref RandomSource random)
    {
        if (probability >= 1 || probability <= 0 || trials == 0)
        {
            return probability >= 1 ? trials : 0;
        }

        // The probabilities relative to the mode's are summed once for their total, and again up to the drawn share of it.
        var mode = Math.Min((long)((trials + 1) * probability), trials);
        var odds = probability / (1 - probability);
        var total = Accumulate(trials, odds, mode, double.PositiveInfinity).Mass;
        return Accumulate(trials, odds, mode, total * random.NextUniform()).Outcome;
    }

    private static (long Outcome, double Mass) Accumulate(long trials, double odds, long mode, double goal)
    {
        var (outcome, mass) = (mode, 1.0);
        for (var (k, term) = (mode, 1.0); mass < goal && k < trials && term > Negligible; outcome = ++k)
        {
            mass += term *= odds * (trials - k) / (k + 1);
        }

        for (var (k, term) = (mode, 1.0); mass < goal && k > 0 && term > Negligible; outcome = --k)
        {
            mass += term *= k / (odds * (trials - k + 1));
        }

        return (outcome, mass);
    }
}
