using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>The four arrays that compiled code is handed, in the order of its arguments.</summary>
internal enum Region
{
    Scratch,
    LaneInputs,
    Columns,
    Results,
}

/// <summary>Where a value lives: an offset in doubles, and whether all of a lane's points share it.</summary>
internal readonly record struct Place(Region Region, int Offset, bool PerLane);

/// <summary>One loop of a kernel.</summary>
internal abstract class Step
{
    /// <summary>The values that it takes from inputs or from earlier steps.</summary>
    public HashSet<Expr> Reads { get; } = [];

    /// <summary>The values that it works out, each after its arguments.</summary>
    public List<Expr> Computes { get; } = [];

    /// <summary>Where it finds what it reads, and leaves what later steps need.</summary>
    public Dictionary<Expr, Place> Places { get; } = [];

    /// <summary>The vector operations in one pass of the loop, without loads and stores. A primitive's are unknown, and count as none.</summary>
    public abstract int Operations(Precision precision);
}

/// <summary>Arithmetic fused into one generated loop.</summary>
internal sealed class ArithmeticStep : Step
{
    public List<(Place Place, Expr Value)> Stores { get; } = [];

    public List<(Place Place, Product[] Terms)> Sums { get; } = [];

    public override int Operations(Precision precision) =>
        Computes.Count(node => node.Op != Op.Negate)
        + Computes.Where(node => node.Op == Op.IfLess).DistinctBy(node => (node[0], node[1])).Count()
        + Sums.Sum(sum => sum.Terms.Length)
        - FusedProducts().Count;

    /// <summary>For each sum or difference that compiles to a fused multiply-add, its product: one that nothing else uses.</summary>
    public Dictionary<Expr, Expr> FusedProducts()
    {
        var usedOnce = Computes.Where(node => node.Op != Op.Negate).SelectMany(node => node.Arguments)
            .Concat(Stores.Select(store => store.Value))
            .Concat(Sums.SelectMany(sum => sum.Terms).SelectMany(term => new[] { term.Left, term.Right }))
            .CountBy(Planner.Unsigned)
            .Where(uses => uses is { Value: 1, Key.Op: Op.Multiply })
            .Select(uses => uses.Key)
            .Intersect(Computes)
            .ToHashSet();
        return Computes.Where(node => node.Op is Op.Add or Op.Subtract && node.Arguments.Any(usedOnce.Contains))
            .ToDictionary(node => node, node => node.Arguments.First(usedOnce.Contains));
    }
}

/// <summary>A call of exp, log or a primitive on whole arrays.</summary>
internal sealed class CallStep(Expr call, Expr[] outputs) : Step
{
    public Expr Call => call;

    public override int Operations(Precision precision) =>
        call.Op == Op.Call ? 0
        : precision == Precision.Single ? SingleLoops.Operations
        : ElementaryLoops.Operations;

    /// <summary>Everything that the call can return, wanted or not.</summary>
    public IReadOnlyList<Expr> Outputs => outputs;

    /// <summary>Arguments that have no value for each point yet, with the arrays that the step before fills for them.</summary>
    public Dictionary<Expr, Place> Spread { get; } = [];
}

/// <summary>A kernel as a list of loops: some run once, the others on every tile of points.</summary>
internal sealed record Plan(IReadOnlyList<Step> Prologue, IReadOnlyList<Step> Body, int ScratchLength);
