namespace OrleansLifetime.Statistics.Data;

/// <summary>A fall of the curve, to <paramref name="Survival"/>, somewhere between two times (equal for an exact failure).</summary>
/// <param name="AtRisk">NaN in Turnbull's estimate, as are the failures and Greenwood's standard error.</param>
internal readonly record struct SurvivalStep(
    double Left, double Right, double Survival, double AtRisk = double.NaN, double Failures = double.NaN, double StandardError = double.NaN)
{
    private const double Normal975 = 1.959963984540054;

    /// <summary>Pointwise 95% limits, from the standard error on the scale ln(−ln S).</summary>
    public (double Lower, double Upper) Limits()
    {
        var power = Math.Exp(Normal975 * StandardError / (Survival * -Math.Log(Survival)));
        return (Math.Pow(Survival, power), Math.Pow(Survival, 1 / power));
    }
}

internal enum SurvivalEstimator
{
    KaplanMeier,
    Turnbull,
    LyndenBell,
}

/// <summary>An estimate of the survival function that assumes no model.</summary>
internal sealed class SurvivalCurve(SurvivalEstimator estimator, SurvivalStep[] steps, bool converged = true)
{
    public SurvivalEstimator Estimator => estimator;

    public string Name => estimator switch
    {
        SurvivalEstimator.KaplanMeier => "Kaplan–Meier",
        SurvivalEstimator.Turnbull => "Turnbull",
        SurvivalEstimator.LyndenBell => "Lynden-Bell",
    };

    /// <summary>In order of time; the survival is 1 before the first.</summary>
    public IReadOnlyList<SurvivalStep> Steps => steps;

    public bool Converged => converged;

    /// <summary>Kaplan–Meier's or Lynden-Bell's where one applies, and otherwise Turnbull's.</summary>
    public static SurvivalCurve Of(LifetimeData data)
    {
        var (entersLate, rightTruncated, inspected) = (false, false, false);
        foreach (ref readonly var row in data.Rows)
        {
            entersLate |= row.EntersLate;
            rightTruncated |= row.IsRightTruncated;
            inspected |= row.Kind is ObservationKind.LeftCensored or ObservationKind.IntervalCensored;
        }

        if (rightTruncated)
        {
            return entersLate ? Turnbull.EstimateInWindows(data) : LyndenBell.Estimate(data);
        }

        return inspected ? Turnbull.Estimate(data) : KaplanMeier.Estimate(data);
    }

    public double SurvivalBefore(int step) => step == 0 ? 1 : steps[step - 1].Survival;

    /// <summary>The time by which this share has failed, or NaN if the curve never gets there. Midway along a level stretch.</summary>
    public double Quantile(double probability)
    {
        const double Rounding = 1e-9;
        var index = Array.FindIndex(steps, step => step.Survival <= 1 - probability + Rounding);
        return index < 0 ? double.NaN
            : steps[index].Survival >= 1 - probability - Rounding && index + 1 < steps.Length ? (steps[index].Right + steps[index + 1].Left) / 2
            : steps[index].Right;
    }

    /// <summary>
    /// 95% limits of a quantile: the times at which the pointwise limits first reach its level (Brookmeyer and Crowley
    /// 1982). NaN where one never does, and for Turnbull's estimate.
    /// </summary>
    public (double Lower, double Upper) QuantileLimits(double probability)
    {
        double First(Predicate<SurvivalStep> reaches) =>
            estimator != SurvivalEstimator.Turnbull && Array.FindIndex(steps, reaches) is >= 0 and var index
                ? steps[index].Right
                : double.NaN;

        // Where the curve falls to zero it has no limits, but the lower one cannot lie above it.
        return (First(step => step.Survival == 0 || step.Limits().Lower <= 1 - probability),
            First(step => step.Limits().Upper <= 1 - probability));
    }
}
