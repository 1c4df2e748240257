using OrleansLifetime.Numerics.Formulas;

namespace OrleansLifetime.Numerics.Compilation;

/// <summary>
/// Cuts a graph into loops. Each exp, log or primitive is a short loop of its own, where the processor overlaps many
/// points; one long loop would wait on its chain of dependent operations. Arithmetic goes as late as it can,
/// so that little passes through memory.
/// </summary>
internal sealed class Planner
{
    // The JIT stops keeping values in registers in much longer methods.
    private const int NodesPerStep = 320;

    private readonly KernelDefinition definition;
    private readonly int tileLength;
    private readonly Dictionary<Expr, Place> places = [];
    private readonly HashSet<Expr> ready = [];
    private readonly HashSet<Expr> perPoint;
    private readonly List<Step> steps = [];
    private readonly Stack<int> freeTiles = new();
    private int scratchLength;

    private Planner(KernelDefinition definition)
    {
        this.definition = definition;
        tileLength = definition.PointsPerTile * Kernel.Lanes;
        perPoint = [.. definition.Columns];
        foreach (var (index, input) in definition.LaneInputs.Index())
        {
            places[input] = new Place(Region.LaneInputs, index * Kernel.Lanes, PerLane: true);
        }

        foreach (var (index, column) in definition.Columns.Index())
        {
            places[column] = new Place(Region.Columns, index * tileLength, PerLane: false);
        }

        ready.UnionWith(places.Keys);
    }

    public static Plan Of(KernelDefinition definition) => new Planner(definition).Build();

    /// <summary>A sign costs nothing where it is used, so it is never stored.</summary>
    public static Expr Unsigned(Expr node) => node.Op == Op.Negate ? node[0] : node;

    private static bool IsCall(Expr node) => node.Op is Op.Exp or Op.Expm1 or Op.Log or Op.Log1p or Op.Call;

    private static IEnumerable<Expr> Factors(Product[] terms) => terms.SelectMany(term => new[] { term.Left, term.Right }).Select(Unsigned);

    private static Expr[] OutputsOf(Expr call) => call.Op switch
    {
        Op.Exp or Op.Expm1 => [Expr.Exp(call[0]), Expr.Expm1(call[0])],
        Op.Call => [.. Enumerable.Range(0, call.Primitive!.OutputCount).Select(output => Expr.Call(call.Primitive, output, [.. call.Arguments]))],
        _ => [call],
    };

    private Plan Build()
    {
        Expr[] roots = [.. definition.Values, .. definition.Sums.SelectMany(Factors)];
        var nodes = Expr.Nodes(roots);
        if (nodes.Find(node => node.Op == Op.Variable && !places.ContainsKey(node)) is { } unknown)
        {
            throw new ArgumentException($"The formula uses '{unknown.Name}', which is not one of the kernel's inputs.");
        }

        perPoint.UnionWith(nodes.Where(node => node.Arguments.Any(perPoint.Contains)));
        ScheduleCalls([.. nodes.Where(node => !perPoint.Contains(node))]);
        foreach (var shared in nodes.Where(perPoint.Contains).SelectMany(node => node.Arguments).Concat(roots).Where(node => !perPoint.Contains(node)))
        {
            Compute(Unsigned(shared));
        }

        var prologueLength = steps.Count;
        steps.Add(new ArithmeticStep());
        ScheduleCalls(nodes);
        ScheduleResults();
        AssignPlaces(prologueLength);

        static bool HasWork(Step step) => step is not ArithmeticStep { Stores.Count: 0, Sums.Count: 0 };
        return new Plan([.. steps.Take(prologueLength).Where(HasWork)], [.. steps.Skip(prologueLength).Where(HasWork)], scratchLength);
    }

    private void ScheduleCalls(List<Expr> nodes)
    {
        var depth = new Dictionary<Expr, int>();
        foreach (var node in nodes)
        {
            depth[node] = ready.Contains(node) ? 0 : node.Arguments.Select(argument => depth[argument]).DefaultIfEmpty().Max() + (IsCall(node) ? 1 : 0);
        }

        foreach (var wave in nodes.Where(node => IsCall(node) && depth[node] > 0).GroupBy(node => depth[node]).OrderBy(wave => wave.Key))
        {
            foreach (var argument in wave.SelectMany(call => call.Arguments))
            {
                Compute(argument);
            }

            OpenStep();
            foreach (var call in wave.Where(call => !ready.Contains(call)))
            {
                var step = new CallStep(call, OutputsOf(call));
                step.Reads.UnionWith(call.Arguments);
                step.Computes.AddRange(step.Outputs.Where(output => (output == call || depth.ContainsKey(output)) && IsCall(output) && ready.Add(output)));
                steps.Add(step);
            }
        }
    }

    private void ScheduleResults()
    {
        foreach (var (index, value) in definition.Values.Index())
        {
            Compute(value);
            var step = OpenStep();
            step.Reads.Add(value);
            step.Stores.Add((new Place(Region.Results, index * tileLength, PerLane: false), value));
        }

        foreach (var (index, terms) in definition.Sums.Index().Where(sum => sum.Item.Length > 0))
        {
            foreach (var factor in Factors(terms))
            {
                Compute(factor);
            }

            var step = OpenStep();
            step.Reads.UnionWith(Factors(terms));
            step.Sums.Add((new Place(Region.Results, index * Kernel.Lanes, PerLane: true), terms));
        }
    }

    private ArithmeticStep OpenStep()
    {
        if (steps.LastOrDefault() is not ArithmeticStep step || step.Computes.Count * definition.Interleave >= NodesPerStep)
        {
            steps.Add(step = new ArithmeticStep());
        }

        return step;
    }

    private void Compute(Expr node)
    {
        if (node.IsConstant || !ready.Add(node))
        {
            return;
        }

        foreach (var argument in node.Arguments)
        {
            Compute(Unsigned(argument));
        }

        var step = OpenStep();
        step.Computes.Add(node);
        step.Reads.UnionWith(node.Arguments.Select(Unsigned));
    }

    private void AssignPlaces(int prologueLength)
    {
        var lastRead = new Dictionary<Expr, int>();
        foreach (var (index, step) in steps.Index())
        {
            step.Reads.ExceptWith(step.Computes);
            foreach (var value in step.Reads)
            {
                lastRead[value] = index;
            }
        }

        var feeder = new ArithmeticStep();
        foreach (var (index, step) in steps.Index())
        {
            var inPrologue = index < prologueLength;
            foreach (var value in step.Computes.Where(value => step is CallStep || lastRead.ContainsKey(value)))
            {
                step.Places[value] = places[value] = Allocate(inPrologue);
                (step as ArithmeticStep)?.Stores.Add((places[value], value));
            }

            foreach (var value in step.Reads.Where(value => !value.IsConstant))
            {
                step.Places[value] = places[value];
            }

            if (step is CallStep call)
            {
                PrepareCall(call, feeder, inPrologue);
            }
            else
            {
                feeder = (ArithmeticStep)step;
            }

            foreach (var (_, place) in step.Places.Where(held => held.Value is { Region: Region.Scratch, PerLane: false } && lastRead.GetValueOrDefault(held.Key) <= index))
            {
                freeTiles.Push(place.Offset);
            }
        }
    }

    private void PrepareCall(CallStep call, ArithmeticStep feeder, bool inPrologue)
    {
        foreach (var argument in call.Reads.Where(argument => argument.IsConstant || (!inPrologue && places[argument].PerLane)))
        {
            // Written several steps ahead of its use, so it takes a tile that nothing in between can be using.
            var place = call.Spread[argument] = Fresh(inPrologue);
            feeder.Stores.Add((place, argument));
            if (!argument.IsConstant)
            {
                feeder.Places[argument] = places[argument];
            }
        }

        if (call.Call.Op is Op.Exp or Op.Expm1)
        {
            foreach (var unwanted in call.Outputs.Except(call.Computes))
            {
                call.Places[unwanted] = Allocate(inPrologue);
            }
        }
    }

    private Place Allocate(bool perLane) => !perLane && freeTiles.TryPop(out var offset) ? new Place(Region.Scratch, offset, perLane) : Fresh(perLane);

    private Place Fresh(bool perLane)
    {
        var place = new Place(Region.Scratch, scratchLength, perLane);

        // The gap keeps tiles from lying a multiple of 4 KB apart, where loads would wait on unrelated stores.
        scratchLength += perLane ? Kernel.Lanes : tileLength + 8;
        return place;
    }
}
