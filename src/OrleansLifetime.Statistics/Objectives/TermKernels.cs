using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The compiled forms of one kind of term, each built when first used. A kernel's columns are the weight, then the features.</summary>
internal sealed class TermKernels
{
    public const int Kinds = (int)TermKind.Window + 1;

    /// <summary>Further weighted sums of the term, which let an approximation watch its own error.</summary>
    public const int Probes = 2;

    private static readonly Expr Weight = Expr.Variable("#weight");

    private readonly Lazy<Kernel> value;
    private readonly Lazy<Kernel> table;

    // By precision.
    private readonly Lazy<Kernel>[] jets;
    private readonly Lazy<Kernel>[] probedJets;
    private readonly Lazy<CompiledFormula> pointwise;
    private readonly CompiledFormula features;

    private TermKernels(SearchLaw law, TermKind kind)
    {
        var formula = Likelihood.Term(law, kind);
        Expr[] times = kind.HasTwoTimes() ? [SearchLaw.X, Likelihood.End, .. law.Covariates] : [SearchLaw.X, .. law.Covariates];
        Expr[] inputs = [.. law.Coordinates, .. law.Constants];
        var hoisted = FunctionsOfTimeAlone(formula, times);
        Expr[] columns = [Weight, .. hoisted.Select((_, i) => Expr.Variable($"#feature{i}"))];
        Expr[] probes = [.. Enumerable.Range(0, Probes).Select(i => Expr.Variable($"#probe{i}"))];
        var term = formula.Substitute(hoisted.Zip(columns[1..]).ToDictionary());

        Lazy<Kernel> Summing(Expr[] allColumns, Func<Product[][]> sums, Precision precision) =>
            new(() => new(new KernelDefinition(inputs, allColumns) { Sums = sums(), Precision = precision }, Machine.Widest));
        Product[][] Jet() => Jets.Weighted(term, law.Coordinates, Weight);
        Product[][] ProbedJet() => [.. Jet(), .. probes.Select(probe => new[] { new Product(probe, term) })];

        Precision[] precisions = [Precision.Double, Precision.Single];
        value = Summing(columns, () => [[new Product(Weight, term)]], Precision.Double);
        table = new(() => new(new KernelDefinition(inputs, columns) { Values = [term] }, Machine.Widest));
        jets = Array.ConvertAll(precisions, precision => Summing(columns, Jet, precision));
        probedJets = Array.ConvertAll(precisions, precision => Summing([.. columns, .. probes], ProbedJet, precision));
        pointwise = new(() => CompiledFormula.Compile([term], inputs, columns[1..]));
        features = CompiledFormula.Compile(hoisted, [], times);
        FeatureCount = hoisted.Length;
        CallsPrimitives = Expr.Nodes(term).Exists(node => node.Op == Op.Call && columns.Any(node.DependsOn));
    }

    /// <summary>How many functions of the times alone, such as ln x, the term needs. They are computed once for each point.</summary>
    public int FeatureCount { get; }

    /// <summary>Whether each point needs a special function, such as the incomplete gamma. Those have no single-precision form.</summary>
    public bool CallsPrimitives { get; }

    public Kernel Value => value.Value;

    /// <summary>The term at each point of each lane, without its weight.</summary>
    public Kernel Table => table.Value;

    /// <summary>The term at each point, from the coordinates and constants, and the features.</summary>
    public CompiledFormula Pointwise => pointwise.Value;

    public static TermKernels Of(SearchLaw law, TermKind kind) => KernelCache.GetOrBuild(
        $"term {(int)kind} {law.Coordinates.Count} {law.Covariates.Count}",
        [.. law.Coordinates, .. law.Constants, law.LogPdf, law.LogCdf, kind == TermKind.Ranked ? law.Ranked!.Value.Term : law.LogSurvival],
        () => new TermKernels(law, kind),
        growth: law.Coordinates.Count * law.Coordinates.Count);

    /// <summary>Sums the value, the gradient and the packed Hessian; if probed, with a further column and sum for each probe.</summary>
    public Kernel Jet(Precision precision, bool probed) => (probed ? probedJets : jets)[(int)precision].Value;

    /// <summary>Computes [feature][point] from the times; an interval's ends follow all of their starts, and each covariate follows those.</summary>
    public void ComputeFeatures(ReadOnlySpan<double> times, Span<double> result) => features.Evaluate([], times, result);

    /// <summary>The largest subexpressions that hold a time and no other variable.</summary>
    private static Expr[] FunctionsOfTimeAlone(Expr formula, Expr[] times)
    {
        var nodes = Expr.Nodes(formula);
        var varying = new HashSet<Expr>();
        varying.UnionWith(nodes.Where(node => node.Op == Op.Variable ? !times.Contains(node) : node.Arguments.Any(varying.Contains)));
        Expr[] found = [.. nodes.Where(varying.Contains).SelectMany(node => node.Arguments).Append(formula).Where(node => !node.IsConstant && !varying.Contains(node)).Distinct()];
        return found.Length > 0 ? found : times;
    }
}
