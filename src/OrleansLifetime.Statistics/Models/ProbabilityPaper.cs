using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Models;

/// <summary>
/// Axes on which every member of a family has a straight cdf (Meeker and Escobar 1998, section 6.2): time or its
/// logarithm across, and up, the same function of one member's quantile, set to 0 and 1 at its quartiles.
/// </summary>
internal sealed class ProbabilityPaper
{
    public const double LowerQuartile = 0.25, UpperQuartile = 0.75;

    // From the centre of the parameters' ranges, each is moved alone by this much, and not so far that two ends would cross.
    private const double Move = 0.2;

    private const double Straight = 1e-7;

    private static readonly double[] Levels = [0.01, 0.1, 0.5, 0.9, 0.99];
    private static readonly CompiledFormula Logarithm = CompiledFormula.Compile([Expr.Log(Model.X)], [], [Model.X]);

    private readonly Distribution member;
    private readonly double origin;
    private readonly double unit;

    private ProbabilityPaper(Distribution member, bool isLogarithmic)
    {
        (this.member, IsLogarithmic) = (member, isLogarithmic);
        origin = Across(member.Quantile(LowerQuartile));
        unit = Across(member.Quantile(UpperQuartile)) - origin;
    }

    public bool IsLogarithmic { get; }

    /// <summary>Null if there is none. A family with a scale alone has both, and takes plain time.</summary>
    public static ProbabilityPaper? Of(Model model)
    {
        var members = Enumerable.Range(-1, model.Parameters.Count + 1)
                    .Select(moved => new Distribution(model, [.. model.Parameters.Select((parameter, i) => parameter.At(0.3 * (i + 1) + (i == moved ? Move : 0)))]))
                    .ToList();
        bool Serves(bool isLogarithmic)
        {
            var heights = members.ConvertAll(member => new ProbabilityPaper(member, isLogarithmic).HeightsOf(Levels));
            return heights.TrueForAll(other => other.Zip(heights[0]).All(pair => Math.Abs(pair.First - pair.Second) < Straight));
        }

        return Serves(isLogarithmic: false) ? new(members[0], isLogarithmic: false)
            : model.Support == Support.Positive && Serves(isLogarithmic: true) ? new(members[0], isLogarithmic: true)
            : null;
    }

    public double Across(double time) => IsLogarithmic ? Portable.Log(time) : time;

    public Expr Across(Expr time) => IsLogarithmic ? Expr.Log(time) : time;

    /// <summary>Turns times into their places across the paper.</summary>
    public void ToPlaces(Span<double> times)
    {
        if (IsLogarithmic)
        {
            Logarithm.Evaluate([], times, times);
        }
    }

    /// <summary>Turns shares failed into their heights on the paper.</summary>
    public void ToHeights(Span<double> shares)
    {
        member.Quantiles(shares, shares);
        ToPlaces(shares);
        foreach (ref var place in shares)
        {
            place = (place - origin) / unit;
        }
    }

    private double[] HeightsOf(double[] shares)
    {
        double[] heights = [.. shares];
        ToHeights(heights);
        return heights;
    }
}
