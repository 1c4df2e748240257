using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Formulas.Implicit;

/// <summary>
/// The compiled parts of a <see cref="LogIntegral"/>. Each lane has an integral of its own. All three kernels take the
/// same lane inputs: where a panel starts, its signed width, the reference level of g, and then the parameters.
/// </summary>
internal sealed unsafe class PanelKernels
{
    public const int Nodes = Kernel.PointsPerTile;

    /// <summary>
    /// The sums after the jet's: the Legendre coefficients of the integrand's interpolant of degree 10, 11, 14 and 15,
    /// and its value at the panel's end.
    /// </summary>
    public const int Checks = 5;

    /// <summary>The share of a panel that lies beyond its last node.</summary>
    public const double Unseen = 0.0053;

    private static readonly int[] Degrees = [10, 11, 14, 15];
    private static readonly AlignedBuffer GaussColumns = Columns([Node, Weight, .. Degrees.Select(Coefficient), AtEnd]);
    private static readonly AlignedBuffer EvenColumn = Columns([i => i / (Nodes - 1.0)]);

    private readonly Kernel panel;
    private readonly Kernel probe;
    private readonly Kernel scan;

    public PanelKernels(Expr logIntegrand, Expr variable, Expr[] parameters, bool withDerivatives)
    {
        var (start, stride, reference) = (Expr.Variable("@start"), Expr.Variable("@stride"), Expr.Variable("@reference"));
        var (node, weight) = (Expr.Variable("@node"), Expr.Variable("@weight"));
        Expr[] checks = [.. Enumerable.Range(0, Checks).Select(i => Expr.Variable($"@check{i}"))];
        Expr[] inputs = [start, stride, reference, .. parameters];
        var along = start + (stride * node);

        var integrand = Expr.Exp(logIntegrand.Substitute(variable, along) - reference);
        var jet = Jets.Weighted(integrand, withDerivatives ? parameters : [], weight);
        Product[][] sums = [.. jet, .. checks.Select(check => new[] { new Product(check, integrand) })];
        panel = new(new KernelDefinition(inputs, [node, weight, .. checks]) { Sums = sums }, Machine.Widest);

        probe = new(new KernelDefinition(inputs, [variable]) { Values = Jets.Of(logIntegrand, [variable]), PointsPerTile = 1 }, Machine.Widest);

        var time = Hyperbolic.Sinh(along);
        var level = Expr.Max(logIntegrand.Substitute(variable, time), double.NegativeInfinity);
        scan = new(new KernelDefinition(inputs, [node]) { Values = [level, time] }, Machine.Widest);

        (ParameterCount, JetLength) = (parameters.Length, jet.Length);
        ScratchLength = Math.Max(panel.ScratchLength, Math.Max(probe.ScratchLength, scan.ScratchLength));
    }

    public int ParameterCount { get; }

    public int JetLength { get; }

    public int ScratchLength { get; }

    // The 16-point Gauss–Legendre rule on (0, 1), as a table so that its bits are the same everywhere.
    private static ReadOnlySpan<double> LowerNodes =>
    [
        0.005299532504175031, 0.0277124884633837, 0.06718439880608412, 0.1222977958224985,
        0.19106187779867811, 0.2709916111713863, 0.35919822461037054, 0.4524937450811813,
    ];

    private static ReadOnlySpan<double> LowerWeights =>
    [
        0.013576229705877019, 0.031126761969323853, 0.047579255841246296, 0.062314485627767015,
        0.07479799440828838, 0.08457825969750131, 0.0913017075224618, 0.09472530522753429,
    ];

    /// <summary>Adds the mean over a panel of exp(g − reference) with its derivatives, and then the checks.</summary>
    public void Panel(double* scratch, double* inputs, double* sums) =>
        panel.Run(scratch, inputs, GaussColumns.Pointer, Nodes, sums);

    /// <summary>Gives g, g′ and g″ at one position in each lane.</summary>
    public void Probe(double* scratch, double* inputs, double* positions, double* shape) => probe.Run(scratch, inputs, positions, 1, shape);

    /// <summary>Takes the panel to lie on the scale asinh v. Gives g at even steps across it, and then each v.</summary>
    public void Scan(double* scratch, double* inputs, double* values) =>
        scan.Run(scratch, inputs, EvenColumn.Pointer, Nodes, values);

    private static double Node(int i) => i < Nodes / 2 ? LowerNodes[i] : 1 - LowerNodes[Nodes - 1 - i];

    private static double Weight(int i) => LowerWeights[Math.Min(i, Nodes - 1 - i)];

    private static Func<int, double> Coefficient(int degree) => i => GaussLegendre.CoefficientWeight(degree, Node(i), Weight(i));

    /// <summary>Lagrange's weight of a node, for the value at 1.</summary>
    private static double AtEnd(int i) =>
        Enumerable.Range(0, Nodes).Where(j => j != i).Aggregate(1.0, (product, j) => product * (1 - Node(j)) / (Node(i) - Node(j)));

    private static AlignedBuffer Columns(Func<int, double>[] columns)
    {
        var buffer = new AlignedBuffer(columns.Length * Nodes * Kernel.Lanes);
        for (var row = 0; row < columns.Length * Nodes; row++)
        {
            buffer.Span.Slice(row * Kernel.Lanes, Kernel.Lanes).Fill(columns[row / Nodes](row % Nodes));
        }

        return buffer;
    }
}
