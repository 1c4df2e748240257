using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Statistics.Sampling;

/// <summary>A life test: how many units, and how they are censored. Immutable, and the same for any lifetime law.</summary>
internal abstract class SamplingPlan
{
    /// <summary>The time that is drawn for a unit that never fails, and for any that outlasts the doubles.</summary>
    protected const double Never = 1e300;

    // So small a share of misplaced times moves no summary by as much as its Monte Carlo error.
    private const double NegligibleShare = 1e-6;

    private static readonly CompiledFormula Logarithm = CompiledFormula.Compile([Expr.Log(Model.X)], [], [Model.X]);

    /// <summary>The rows in every sample, so that one buffer serves them all.</summary>
    public abstract int Rows { get; }

    /// <summary>Those that the rows of its samples name; null without a regression.</summary>
    public virtual Covariates? Covariates => null;

    /// <summary>Null unless a noticeable share of the law's times cannot be drawn as they are.</summary>
    public static string? DoubtAbout(Distribution law)
    {
        law = law.Central;
        var (least, most) = HeldRange(law);
        var share = law.CumulativeDistribution(least) + (law.Model.IsDefective ? 0 : law.Survival(most));
        return share > NegligibleShare
            ? $"{NumberText.Brief(100 * share, 2)}% of the times of {law} lie nearer to an end of its support than floating-point numbers can. "
                + "They are drawn as the nearest number, so results from simulated samples may be far off. Choose milder parameters."
            : null;
    }

    /// <summary>The plan of the sample with this key, and of its resamples. It is another only where covariates are drawn too.</summary>
    public virtual SamplingPlan For(RandomKey key) => this;

    public LifetimeData Draw(Distribution law, RandomKey key)
    {
        var (rows, own) = (new Observation[Rows], For(key));
        own.Fill(rows, law, key);
        return new LifetimeData(rows) { Covariates = own.Covariates };
    }

    /// <summary>Draws into the caller's buffer without allocating.</summary>
    public void Fill(Span<Observation> rows, Distribution law, RandomKey key)
    {
        var (scratch, random) = (ArrayPool<double>.Shared.Rent(2 * Rows), key.Open());
        Fill(rows, law, ref random, scratch.AsSpan(0, Rows), scratch.AsSpan(Rows, Rows));
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary><paramref name="times"/> and <paramref name="spare"/> are scratch space of <see cref="Rows"/> numbers each.</summary>
    protected abstract void Fill(Span<Observation> rows, Distribution law, ref RandomSource random, Span<double> times, Span<double> spare);

    /// <summary>Lets one plan draw through another.</summary>
    protected static void FillBy(SamplingPlan plan, Span<Observation> rows, Distribution law, ref RandomSource random,
        Span<double> times, Span<double> spare) =>
        plan.Fill(rows, law, ref random, times[..plan.Rows], spare[..plan.Rows]);

    /// <summary>The log survival of a random lifetime is the log of a uniform, whatever its law.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void DrawLogSurvivals(Span<double> values, ref RandomSource random)
    {
        // A copy stays in a register.
        var source = random;
        foreach (ref var value in values)
        {
            value = source.NextUniform();
        }

        random = source;
        Logarithm.Evaluate([], values, values);
    }

    /// <summary>Turns log survivals into times in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void ToTimes(Span<double> values, Distribution law)
    {
        law.Invert(values);
        var (least, most) = HeldRange(law);

        // Looking costs less than writing, and there is seldom anything to change.
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var isOutside = Vector<long>.Zero;
        foreach (var these in vectors)
        {
            isOutside |= Vector.LessThan(these, new(least)) | Vector.GreaterThan(these, new(most));
        }

        foreach (ref var value in isOutside == Vector<long>.Zero ? values[(vectors.Length * Vector<double>.Count)..] : values)
        {
            value = value < least ? least : value > most ? most : value;
        }
    }

    /// <summary>The same, by each unit's own law if the law has covariates.</summary>
    protected static void ToTimes(Span<double> values, Distribution law, UnitLaws? units)
    {
        if (units is null || law.Model.Regression is null)
        {
            ToTimes(values, law);
            return;
        }

        units.Evaluate(ModelFunction.QuantileOfLogSurvival, law, values);
        var least = Least(law.Model);
        foreach (ref var value in values)
        {
            value = Math.Clamp(value, least, Never);
        }
    }

    /// <summary>A time that a double cannot hold becomes the nearest that it can.</summary>
    protected static double Held(double time, Distribution law)
    {
        var (least, most) = HeldRange(law);
        return Math.Clamp(time, least, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Observation Observe(double time, double censoring) =>
        time <= censoring ? Observation.Exact(time) : Observation.RightCensored(censoring);

    private static double Least(Model model) => model.Support == Support.Positive ? 1e-300 : -Never;

    private static (double Least, double Most) HeldRange(Distribution law)
    {
        var least = Least(law.Model);
        var (lower, upper) = law.Model.HasEnds ? law.Model.Evaluator.EndsAt(law.Values) : (double.NegativeInfinity, double.PositiveInfinity);
        least = lower > least ? Math.BitIncrement(lower) : least;
        return (least, upper < Never && !law.Model.IsDefective ? Math.Max(least, Math.BitDecrement(upper)) : Never);
    }
}
