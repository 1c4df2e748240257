using OrleansLifetime.Numerics.Formulas;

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
}

/// <summary>Arithmetic fused into one generated loop.</summary>
internal sealed class ArithmeticStep : Step
{
    public List<(Place Place, Expr Value)> Stores { get; } = [];

    public List<(Place Place, Product[] Terms)> Sums { get; } = [];
}

/// <summary>A call of exp, log or a primitive on whole arrays.</summary>
internal sealed class CallStep(Expr call, Expr[] outputs) : Step
{
    public Expr Call => call;

    /// <summary>Everything that the call can return, wanted or not.</summary>
    public IReadOnlyList<Expr> Outputs => outputs;

    /// <summary>Arguments that have no value for each point yet, with the arrays that the step before fills for them.</summary>
    public Dictionary<Expr, Place> Spread { get; } = [];
}

/// <summary>A kernel as a list of loops: some run once, the others on every tile of points.</summary>
internal sealed record Plan(IReadOnlyList<Step> Prologue, IReadOnlyList<Step> Body, int ScratchLength);
