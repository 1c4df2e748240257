using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Formulas.Implicit;

/// <summary>
/// Integrates exp g on sixteen lanes at once. Each lane starts at the highest point of its range and goes outwards in
/// Gauss–Legendre panels, as wide as the slope and curvature of g allow, until it meets a limit or nothing is left.
/// Everything is relative to g at the start, so a tail of 1e-5000 keeps its digits. No lane depends on another.
/// </summary>
internal readonly unsafe struct PanelMarch<V>
    where V : unmanaged, ILanes<V>
{
    private const int Lanes = Kernel.Lanes, Nodes = PanelKernels.Nodes;
    private const int MostPanels = 80, MostScans = 16;

    // The estimate of a panel's error is cautious: true errors are some hundred times smaller.
    private const double Tolerance = 1e-10;

    // Highest coefficients below this share of the panel's mean may be the rounding of g, and show no error.
    private const double Resolved = 1e-7;

    private const double NegligibleRest = 1e-13;
    private const double NegligibleLog = -700;

    // A first panel spans a fall of about so much in g, or so many of its radii of curvature, or so much in v.
    private const double FallPerPanel = 16, RadiiPerPanel = 3.5, WidestFirstPanel = 16;

    // So deep in a tail the rounding of g hides its shape, and Laplace's expansion is good to the square of this share.
    private const double DeepLog = 1e6, Straight = 1e-5;

    // The summit is sought out to sinh of this, which is beyond the logarithm of any double.
    private const double FurthestScan = 8;

    // A scan has found the summit when g is within this of it on both sides.
    private const double NearSummit = 3;

    // The interpolant of a smooth integrand misses the end of its panel by no more than so many of its highest coefficients.
    private const double MissAtEnd = 4;

    private const int StateRows = 17;

    private readonly PanelKernels kernels;
    private readonly double* state;
    private readonly double* sums;
    private readonly double* scanned;
    private readonly double* scratch;

    public PanelMarch(PanelKernels kernels, double* memory)
    {
        this.kernels = kernels;
        state = memory;
        Totals = Parameters + (kernels.ParameterCount * Lanes);
        sums = Totals + (kernels.JetLength * Lanes);
        scanned = sums + ((kernels.JetLength + PanelKernels.Checks) * Lanes);
        scratch = scanned + (2 * Nodes * Lanes);
    }

    public double* From => state;

    public double* To => state + Lanes;

    /// <summary>g where the lane started.</summary>
    public double* Reference => state + (16 * Lanes);

    public double* Parameters => state + (StateRows * Lanes);

    /// <summary>The integral of exp(g − reference), and any derivatives. NaN where it was not found.</summary>
    public double* Totals { get; }

    private double* Summit => state + (2 * Lanes);

    // Masks: the lanes that are still going, and those whose panel is Laplace's expansion.
    private double* Going => state + (3 * Lanes);

    private double* Deep => state + (4 * Lanes);

    // The next panel's width, as a multiple of that which g suggests.
    private double* Trust => state + (5 * Lanes);

    private double* Measure => state + (6 * Lanes);

    private double* Level => state + (7 * Lanes);

    private double* Slope => state + (8 * Lanes);

    private double* Curvature => state + (9 * Lanes);

    // Where the panel ends, and then the level, slope and curvature there.
    private double* End => state + (10 * Lanes);

    private double* ShapeAtEnd => state + (11 * Lanes);

    // The kernels' lane inputs begin here.
    private double* Start => state + (14 * Lanes);

    private double* Stride => state + (15 * Lanes);

    public static int MemoryFor(PanelKernels kernels) =>
        ((StateRows + kernels.ParameterCount + (2 * kernels.JetLength) + PanelKernels.Checks + (2 * Nodes)) * Lanes)
        + kernels.ScratchLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        new Span<double>(Totals, kernels.JetLength * Lanes).Clear();
        Copy(From, Summit);
        MoveToSummit();
        var uphill = 0u;
        for (var i = 0; i < Lanes; i += V.Count)
        {
            var (from, to) = (V.Load(From + i), V.Load(To + i));
            var falls = IsFinite(from) & IsFinite(V.Load(Level + i)) & V.LessOrEqual(V.Load(Slope + i) * Towards(from, to), 0.0);
            uphill |= V.MaskBits(~falls & (V.Less(from, to) | V.Less(to, from))) << i;
        }

        if (uphill != 0)
        {
            FindSummits(uphill);
            MoveToSummit();
        }

        Copy(Level, Reference);
        March(To);
        if (uphill != 0)
        {
            MoveToSummit();
            March(From);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V IsFinite(V value) => V.Less(V.Abs(value), double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Towards(V from, V to) => V.Select(V.Less(to, from), -1.0, 1.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* row, double* into) => Unsafe.CopyBlock(into, row, Lanes * sizeof(double));

    private static double OnScanScale(double v) => Math.Clamp(Hyperbolic.Asinh(v), -FurthestScan, FurthestScan);

    private void MoveToSummit()
    {
        Copy(Summit, Start);
        kernels.Probe(scratch, Start, Start, Level);
    }

    /// <summary>Scans each range at even steps, and then again between the neighbours of its highest point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSummits(uint lanes)
    {
        for (var rest = lanes; rest != 0; rest &= rest - 1)
        {
            var lane = BitOperations.TrailingZeroCount(rest);
            Start[lane] = OnScanScale(From[lane]);
            Stride[lane] = OnScanScale(To[lane]) - Start[lane];
        }

        for (var scan = 0; scan < MostScans && lanes != 0; scan++)
        {
            kernels.Scan(scratch, Start, scanned);
            for (var rest = lanes; rest != 0; rest &= rest - 1)
            {
                var lane = BitOperations.TrailingZeroCount(rest);
                lanes &= NarrowScan(lane) ? lanes : ~(1u << lane);
            }
        }
    }

    /// <summary>False once the summit has been found, or there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool NarrowScan(int lane)
    {
        var levels = scanned + lane;
        var best = 0;
        for (var node = 1; node < Nodes; node++)
        {
            best = levels[node * Lanes] > levels[best * Lanes] ? node : best;
        }

        var (before, after) = (Math.Max(best - 1, 0), Math.Min(best + 1, Nodes - 1));
        var (low, high) = (Math.Min(From[lane], To[lane]), Math.Max(From[lane], To[lane]));
        Summit[lane] = Math.Clamp(levels[(Nodes + best) * Lanes], low, high);
        var step = Stride[lane] / (Nodes - 1);
        Start[lane] += before * step;
        Stride[lane] = (after - before) * step;
        return levels[best * Lanes] - Math.Min(levels[before * Lanes], levels[after * Lanes]) > NearSummit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void March(double* limits)
    {
        var isGoing = false;
        for (var i = 0; i < Lanes; i += V.Count)
        {
            var going = ~V.Equal(V.Load(Start + i), V.Load(limits + i)) & IsFinite(V.Load(Reference + i));
            V.Store(Going + i, going);
            V.Store(Trust + i, 1.0);
            isGoing |= V.Any(going);
        }

        for (var panel = 0; panel < MostPanels && isGoing; panel++)
        {
            ChoosePanels(limits);
            new Span<double>(sums, (kernels.JetLength + PanelKernels.Checks) * Lanes).Clear();
            kernels.Panel(scratch, Start, sums);
            kernels.Probe(scratch, Start, End, ShapeAtEnd);
            isGoing = false;
            for (var i = 0; i < Lanes; i += V.Count)
            {
                isGoing |= V.Any(Advance(i, V.Load(limits + i)));
            }
        }

        for (var i = 0; i < Lanes; i += V.Count)
        {
            V.Store(Totals + i, V.Select(V.Load(Going + i), double.NaN, V.Load(Totals + i)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChoosePanels(double* limits)
    {
        for (var i = 0; i < Lanes; i += V.Count)
        {
            var (start, limit) = (V.Load(Start + i), V.Load(limits + i));
            var (slope, curvature) = (V.Load(Slope + i), V.Load(Curvature + i));
            var (direction, room) = (Towards(start, limit), V.Abs(limit - start));
            var widest = WidestFirstPanel + V.Abs(start - V.Load(Summit + i));
            var suggested = 1.0 / ((V.Abs(slope) / FallPerPanel) + (V.Sqrt(V.Abs(curvature)) / RadiiPerPanel) + (1.0 / widest));
            var width = V.Min(room, V.Load(Trust + i) * suggested);

            // ∫ exp(−a s + b s²/2) ds = (1 + b/a² + …)/a, from one point.
            var bend = curvature / slope / slope;
            var deep = V.Less(DeepLog, V.Abs(V.Load(Level + i))) & V.Less(V.Abs(bend), Straight)
                & V.Less(slope * direction * room, NegligibleLog);
            V.Store(Deep + i, deep);
            V.Store(Stride + i, V.Select(deep, 0.0, direction * width));
            V.Store(End + i, V.Select(V.Less(width, room), start + (direction * width), limit));
            V.Store(Measure + i, V.Select(deep, (1.0 + bend) / V.Abs(slope), width));
        }
    }

    /// <summary>Adds the panels that are accurate, and tries the others again at half the width. Returns the lanes that go on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V Advance(int i, V limit)
    {
        var (going, measure, deep) = (V.Load(Going + i), V.Load(Measure + i), V.Load(Deep + i));
        var height = V.Load(ShapeAtEnd + i) - V.Load(Reference + i);
        var atEnd = VectorMath.Exp(height);
        var taken = going & (deep | IsAccurate(i, measure, atEnd));
        for (var at = i; at < kernels.JetLength * Lanes; at += Lanes)
        {
            V.Store(Totals + at, V.Load(Totals + at) + (taken & (measure * V.Load(sums + at))));
        }

        for (var at = i; at < 3 * Lanes; at += Lanes)
        {
            V.Store(Level + at, V.Select(taken, V.Load(ShapeAtEnd + at), V.Load(Level + at)));
        }

        var start = V.Select(taken, V.Load(End + i), V.Load(Start + i));
        V.Store(Start + i, start);
        V.Store(Trust + i, V.Min(V.Load(Trust + i) * V.Select(taken, 2.0, 0.5), 4.0));

        // What is left is about the integrand over the rate at which it falls.
        var fall = -V.Load(Slope + i) * Towards(start, limit);
        var isSpent = V.Less(atEnd, NegligibleRest * V.Load(Totals + i) * fall) | V.Less(height, NegligibleLog);
        going &= ~(taken & (deep | isSpent | V.Equal(start, limit)));
        V.Store(Going + i, going);
        return going;
    }

    /// <summary>
    /// Legendre coefficients fall at least geometrically. The rule is exact to degree 31, which is four more steps of the
    /// fall from degree 11 to degree 15. A cliff beyond the last node shows only in the value at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V IsAccurate(int i, V measure, V atEnd)
    {
        var checks = sums + (kernels.JetLength * Lanes) + i;
        var middle = V.Abs(V.Load(checks)) + V.Abs(V.Load(checks + Lanes));
        var highest = V.Abs(V.Load(checks + (2 * Lanes))) + V.Abs(V.Load(checks + (3 * Lanes)));
        var (fall, mean) = (V.Min(highest / middle, 1.0), V.Load(sums + i));
        var allowed = Tolerance * ((V.Load(Totals + i) / measure) + mean);
        var isResolved = V.Less(highest, Resolved * mean) | V.Less(highest * (fall * fall) * (fall * fall), allowed);
        var miss = V.Abs(V.Load(checks + (4 * Lanes)) - atEnd);
        return isResolved & V.Less(miss, (MissAtEnd * highest) + (Resolved * mean) + (allowed / PanelKernels.Unseen));
    }
}
