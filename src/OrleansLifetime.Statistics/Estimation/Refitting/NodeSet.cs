using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Estimation.Refitting;

/// <summary>The nodes that stand in for one kind of term's points, and how well they do at some trial parameters.</summary>
/// <param name="Rule">Null where the points are kept as they are.</param>
/// <param name="Errors">At each trial, three standard deviations of a resample's error in log-likelihood, plus its mean.</param>
/// <param name="ProbeSizes">At each trial, the size of the interpolant's last two coefficients.</param>
internal sealed record NodeSet(TermPoints Nodes, GaussRule? Rule, double[] Errors, double[] ProbeSizes)
{
    private const int FewestNodes = 4;
    private const int MostNodes = 40;
    private const int TrialsForAxis = 12;
    private const int MostTermsKept = 1 << 18;

    // Exact sums are needed a few at a time, which leaves most lanes idle.
    private const double FallbackPenalty = 6;

    // A point's count in a resample of a resample has a variance of two.
    private static readonly double ErrorPerResidual = 3 * Math.Sqrt(2);

    /// <summary>The scale on which the nodes lie; null where the points are kept.</summary>
    public TimeAxis? Axis { get; private init; }

    /// <summary>The cheapest set, counting the exact sums that a trial outside the tolerance would cost.</summary>
    /// <param name="knownAxis">Spares the trial of other scales.</param>
    public static NodeSet Choose(RefitProblem problem, TermPoints group, IReadOnlyList<double[]> trials, double tolerance, TimeAxis? knownAxis)
    {
        var best = new NodeSet(group, null, new double[trials.Count], new double[trials.Count]);
        var most = Math.Min(MostNodes, group.Count - 1);
        if (group.Kind.HasTwoTimes() || most < FewestNodes)
        {
            return best;
        }

        double[] TermsAt(int trial)
        {
            var terms = new double[group.Count];
            problem.Tabulate(group, trials[trial], terms);
            return terms;
        }

        // Every size is measured against the same terms, which are kept if they are few enough.
        var kept = (long)trials.Count * group.Count <= MostTermsKept ? Enumerable.Range(0, trials.Count).Select(TermsAt).ToArray() : null;
        void CopyTerms(int trial, double[] terms)
        {
            if (kept is null)
            {
                problem.Tabulate(group, trials[trial], terms);
            }
            else
            {
                kept[trial].CopyTo(terms, 0);
            }
        }

        var some = Enumerable.Range(0, trials.Count).Where(trial => trial % Math.Max(1, trials.Count / TrialsForAxis) == 0);
        var axes = knownAxis is { } known && group.Times[0] > 0 ? [known] : TimeAxis.Candidates(group.Times);
        var (axis, quadrature, size) = BestAxis(group, axes, [.. some.Select(trial => kept?[trial] ?? TermsAt(trial))], tolerance / ErrorPerResidual, most);
        for (double cheapest = group.Count; CostOf(size, group) < cheapest && size <= most && quadrature.Rule(size) is { } rule; size++)
        {
            var candidate = Measure(problem, group, NodesOf(group, axis, rule), rule, trials, CopyTerms);
            var shareOutside = (double)candidate.Errors.Count(error => !(error <= tolerance)) / trials.Count;
            if (CostOf(size, group) + (FallbackPenalty * shareOutside * group.Count) is var cost && cost < cheapest)
            {
                (best, cheapest) = (candidate with { Axis = axis }, cost);
            }
        }

        return best;
    }

    /// <summary>In points evaluated. A third vector for each unit drawn costs about a twentieth of one.</summary>
    private static double CostOf(int nodes, TermPoints group) => nodes + (nodes > Compression.NarrowPass ? group.Count / 20.0 : 0);

    private static TermPoints NodesOf(TermPoints group, TimeAxis axis, GaussRule rule) => new(group.Kind, group.Kernels, axis.Back(rule.Nodes), rule.Weights);

    private static (TimeAxis Axis, SampleQuadrature Quadrature, int Size) BestAxis(TermPoints group, TimeAxis[] axes, double[][] trialTerms, double residual, int most)
    {
        var scratch = new double[group.Count];
        SampleQuadrature? latest = null;
        var best = axes.Select(axis =>
        {
            latest = new SampleQuadrature(axis.Forward(group.Times), group.Weights);
            return (Axis: axis, Needs: trialTerms.Select(values => latest.TermsNeeded(values, residual * residual, most, scratch)).Order().ToArray());
        }).MinBy(tried => tried.Needs.Sum(need => need * need * need));

        // An earlier one is made anew, so that only one axis' polynomials are held at a time.
        var chosen = best.Axis == axes[^1] ? latest! : new SampleQuadrature(best.Axis.Forward(group.Times), group.Weights);
        return (best.Axis, chosen, Math.Max(FewestNodes, best.Needs[best.Needs.Length * 3 / 4]));
    }

    private static NodeSet Measure(RefitProblem problem, TermPoints group, TermPoints nodes, GaussRule rule, IReadOnlyList<double[]> trials, Action<int, double[]> copyTerms)
    {
        var (errors, probeSizes) = (new double[trials.Count], new double[trials.Count]);
        var (residuals, atNodes) = (new double[group.Count], new double[nodes.Count]);
        for (var trial = 0; trial < trials.Count; trial++)
        {
            copyTerms(trial, residuals);
            problem.Tabulate(nodes, trials[trial], atNodes);
            for (var node = 0; node < nodes.Count; node++)
            {
                SampleQuadrature.AddMultiple(residuals, -atNodes[node], rule.Basis[node]);
            }

            var mean = SampleQuadrature.Dot(residuals, group.Weights);
            for (var i = 0; i < residuals.Length; i++)
            {
                residuals[i] *= residuals[i];
            }

            errors[trial] = (ErrorPerResidual * Math.Sqrt(SampleQuadrature.Dot(residuals, group.Weights))) + Math.Abs(mean);
            probeSizes[trial] = Math.Abs(SampleQuadrature.Dot(atNodes, rule.LastCoefficients.AsSpan(0, nodes.Count)))
                + Math.Abs(SampleQuadrature.Dot(atNodes, rule.LastCoefficients.AsSpan(nodes.Count)));
        }

        return new NodeSet(nodes, rule, errors, probeSizes);
    }
}
