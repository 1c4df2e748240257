using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>
/// The coordinates in which a fit searches, one for each free parameter. The data keep their own units: a change of unit
/// only shifts the coordinates and <see cref="Middle"/>, which no step of the search can notice.
/// </summary>
internal sealed class ParameterSpace
{
    private const double StartRadius = 4;
    private const double StartRadiusOfCoefficient = 1;
    private const double WidestStartRange = 30;
    private const double WallThickness = 0.5;

    // In an anchored coordinate: about a ten-thousandth of the gap between observations.
    private const double Touching = 1e-3;

    // A coupled parameter is pushed back from exp(±680), so that the toll has room to act before doubles end.
    private const double CoupledReach = 680;
    private const double LogOfOverflow = 705;

    private static readonly (double Lower, double Upper) Unbounded = (double.NegativeInfinity, double.PositiveInfinity);

    private readonly CompiledSpace compiled;
    private readonly Coordinate[] coordinates;
    private readonly bool hasCoupled;

    // The parameter's value where the box ends at a closed bound; NaN where it ends because doubles do.
    private readonly (double AtLower, double AtUpper)[] bounds;

    /// <exception cref="InputException">The bounds or fixed values do not suit the model.</exception>
    public ParameterSpace(Model model, FitOptions options, LifetimeData data)
    {
        options = options.For(model);
        (Model, Scale) = (model, DataScale.Of(data, model.Support == Support.Positive));
        var parameters = model.Parameters;
        int[] free = [.. Enumerable.Range(0, parameters.Count).Where(i => !options.Fixed.ContainsKey(parameters[i].Name))];
        var movesEnds = model.Regression is { MovesEnds: true };
        var anchors = model.Ends.AreFixed || movesEnds ? null : Anchor.Of(model, options, data);
        var ranges = Array.ConvertAll(free, i => RangeOf(options.Bounds.GetValueOrDefault(parameters[i].Name, Unbounded), anchors?[i] ?? []));
        bool IsBounded(int i) => options.Bounds.ContainsKey(parameters[i].Name);
        var centring = model.Regression is null ? null : new Centring(model.Regression, i => free.Contains(i) && !IsBounded(i) && anchors?.Contains(i) != true);
        coordinates = [.. free.Select((i, place) => Coordinate.For(model, i, IsBounded(i), ranges[place].Anchor) with { IsCentred = centring?.Moves(i) == true })];
        compiled = CompiledSpace.Of(model, coordinates, options.Estimator, centring);
        HasMovingEnds = movesEnds || Array.Exists(free, model.EndParameters.Contains);
        HasMovingCorners = model.Regression is { MovesCorners: true } || Array.Exists(free, model.CornerParameters.Contains);
        Labels = PartLabels.Of(model, options);
        hasCoupled = Array.Exists(coordinates, coordinate => coordinate.Kind == CoordinateKind.Coupled);
        Constants =
        [
            Scale.LogUnit, Scale.Centre, CoupledReach,
            .. parameters.Where(each => options.Fixed.ContainsKey(each.Name)).Select(each => options.Fixed[each.Name]),
            .. coordinates.SelectMany(each => each.AnchorValues),
        ];
        (Box, StartBox) = (new Box(new double[Dimension], new double[Dimension]), new Box(new double[Dimension], new double[Dimension]));
        (Middle, bounds) = (new double[Dimension], new (double, double)[Dimension]);
        for (var i = 0; i < Dimension; i++)
        {
            Confine(i, (ranges[i].Lower, ranges[i].Upper));
        }
    }

    public Model Model { get; }

    public DataScale Scale { get; }

    public SearchLaw Law => compiled.Law;

    /// <inheritdoc cref="CompiledSpace.Gaps"/>
    public SearchLaw? Gaps => compiled.Gaps;

    /// <summary>Whether a free parameter moves an end of the support, or of a part's. The space then suits its own sample alone.</summary>
    public bool HasMovingEnds { get; }

    /// <summary>Whether a free parameter moves a place where the formula changes.</summary>
    public bool HasMovingCorners { get; }

    /// <summary>Whether the objective has cliffs or creases that lie elsewhere in every sample, and at which a climb may stall.</summary>
    public bool IsRough => HasMovingEnds || HasMovingCorners;

    /// <summary>Null unless the model has like parts that can change places.</summary>
    public PartLabels? Labels { get; }

    public double[] Constants { get; }

    /// <summary>The constants with which coupled parameters may go beyond what doubles hold.</summary>
    public double[] ConstantsWithoutReach => [.. Constants[..2], double.MaxValue, .. Constants[3..]];

    public IReadOnlyList<Coordinate> Coordinates => coordinates;

    public int Dimension => coordinates.Length;

    /// <summary>The user's bounds, and elsewhere the reach of doubles.</summary>
    public Box Box { get; }

    /// <summary>Where a swarm looks.</summary>
    public Box StartBox { get; }

    /// <summary>A point of moderate parameters for these data.</summary>
    public double[] Middle { get; }

    /// <summary>Whether the box ends in this direction at a closed bound, which an estimate may lie on.</summary>
    public bool IsBound(int coordinate, int direction) => !double.IsNaN(direction < 0 ? bounds[coordinate].AtLower : bounds[coordinate].AtUpper);

    /// <summary>Whether that bound is where the support meets the sample, so that the data rule out all beyond it.</summary>
    public bool IsAtData(int coordinate, int direction) => coordinates[coordinate].Anchor is not null && direction < 0;

    /// <summary>Whether an end of the support lies on an observation, or all but on it.</summary>
    public bool TouchesData(ReadOnlySpan<double> point)
    {
        var touches = false;
        for (var i = 0; i < Dimension; i++)
        {
            touches |= coordinates[i].Anchor is not null && point[i] < Touching;
        }

        return touches;
    }

    public double End(int coordinate, int direction) => direction < 0 ? Box.Lower[coordinate] : Box.Upper[coordinate];

    /// <summary>Whether every coordinate has a bound on both sides.</summary>
    public bool IsBoxed => Array.TrueForAll(bounds, ends => !double.IsNaN(ends.AtLower) && !double.IsNaN(ends.AtUpper));

    public bool IsOnBound(ReadOnlySpan<double> point, int coordinate) =>
        (point[coordinate] == End(coordinate, -1) && IsBound(coordinate, -1))
        || (point[coordinate] == End(coordinate, 1) && IsBound(coordinate, 1));

    /// <summary>Whether the coordinate is as far out as doubles allow, or so nearly that a step there would leave the box.</summary>
    public bool IsAtWall(ReadOnlySpan<double> point, int coordinate)
    {
        var direction = point[coordinate] < Middle[coordinate] ? -1 : 1;
        return !IsBound(coordinate, direction) && Math.Abs(End(coordinate, direction) - point[coordinate]) < WallThickness;
    }

    /// <summary>How far a point lies from moderate parameters, in its furthest coordinate.</summary>
    public double Remoteness(ReadOnlySpan<double> point) => Box.Distance(point, Middle);

    /// <summary>What the parameter tends to as its coordinate moves in this direction: a bound, or an end of its range.</summary>
    public double Limit(int coordinate, int direction) =>
        IsBound(coordinate, direction) ? (direction < 0 ? bounds[coordinate].AtLower : bounds[coordinate].AtUpper)
        : direction > 0 == coordinates[coordinate].Increases ? coordinates[coordinate].Parameter.Upper
        : coordinates[coordinate].Parameter.Lower;

    public double[] ToParameters(ReadOnlySpan<double> point)
    {
        var parameters = new double[Model.Parameters.Count];
        ToParameters(point, parameters);
        return parameters;
    }

    /// <summary>
    /// Turns points laid out [coordinate][point] into all the model's parameters, laid out [parameter][point].
    /// A coordinate on a bound gives exactly that bound. Allocates nothing.
    /// </summary>
    public void ToParameters(ReadOnlySpan<double> points, Span<double> parameters)
    {
        ToUnboundedParameters(points, parameters);
        var count = parameters.Length / Math.Max(1, Model.Parameters.Count);
        for (var i = 0; i < Dimension; i++)
        {
            var values = parameters.Slice(coordinates[i].Index * count, count);
            for (var direction = -1; direction <= 1; direction += 2)
            {
                if (IsBound(i, direction))
                {
                    Snap(points.Slice(i * count, count), values, i, direction);
                }
            }
        }
    }

    /// <summary>The same map, continued smoothly past the bounds, for differences taken at a bound.</summary>
    public void ToUnboundedParameters(ReadOnlySpan<double> points, Span<double> parameters) => compiled.Parameters.Evaluate(Constants, points, parameters);

    /// <summary>The point of the box nearest to these parameters.</summary>
    public double[] ToPoint(double[] parameters)
    {
        var central = compiled.Central is null ? parameters : new double[parameters.Length];
        compiled.Central?.Evaluate([], parameters, central);
        return [.. coordinates.Select((coordinate, i) => Box.Clamp(i, coordinate.Of(central[coordinate.Index], central, Scale)))];
    }

    /// <summary>The same law with its like parts in order. It is the same array if they already are.</summary>
    public double[] InOrder(double[] point) => Labels?.Reordered(ToParameters(point)) is { } reordered ? ToPoint(reordered) : point;

    /// <summary>The log distances from the moving ends of the support to two times, with their derivatives.</summary>
    public LocalShape LogGaps(double[] point, double first, double last)
    {
        var jet = new double[1 + Dimension + Triangle.Size(Dimension)];
        compiled.LogGaps.Evaluate([.. Constants, first, last], point, jet);
        return new(jet[0], jet[1..(1 + Dimension)], jet[(1 + Dimension)..]);
    }

    /// <summary>Laid out [parameter][coordinate].</summary>
    public double[] Jacobian(ReadOnlySpan<double> point)
    {
        var slopes = new double[Model.Parameters.Count * Dimension];
        if (slopes.Length > 0)
        {
            compiled.Jacobian.Evaluate(Constants, point, slopes);
        }

        return slopes;
    }

    /// <summary>The same at many points, laid out [coordinate][point], into [parameter][coordinate][point].</summary>
    public void Jacobians(ReadOnlySpan<double> points, Span<double> slopes) => compiled.Jacobian.Evaluate(Constants, points, slopes);

    /// <summary>Whether a coupled parameter is past the reach of the search, though doubles may still hold it.</summary>
    public bool NearsOverflow(ReadOnlySpan<double> point, double margin = 0) => AnyCoupledBeyond(point, CoupledReach - margin);

    public bool Overflows(ReadOnlySpan<double> point) => AnyCoupledBeyond(point, LogOfOverflow);

    /// <summary>The user's bounds, narrowed to the values at which the support holds the data, with the first anchor that bites.</summary>
    private static (double Lower, double Upper, Anchor? Anchor) RangeOf((double Lower, double Upper) given, IEnumerable<Anchor> anchors)
    {
        var (lower, upper, first) = (given.Lower, given.Upper, (Anchor?)null);
        foreach (var anchor in anchors)
        {
            if (anchor.Value > lower && anchor.Value < upper)
            {
                (lower, upper) = anchor.IsAbove ? (anchor.Value, upper) : (lower, anchor.Value);
                first ??= anchor;
            }
        }

        return (lower, upper, first);
    }

    private bool AnyCoupledBeyond(ReadOnlySpan<double> point, double logSize)
    {
        if (!hasCoupled)
        {
            return false;
        }

        Span<double> parameters = stackalloc double[Model.Parameters.Count];
        ToUnboundedParameters(point, parameters);
        var beyond = false;
        foreach (var each in coordinates)
        {
            beyond |= each.Kind == CoordinateKind.Coupled && !(Math.Abs(Portable.Log(parameters[each.Index])) <= logSize);
        }

        return beyond;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Snap(ReadOnlySpan<double> points, Span<double> values, int coordinate, int direction)
    {
        var (end, bound) = (End(coordinate, direction), Limit(coordinate, direction));
        var outwards = coordinates[coordinate].Increases ? direction : -direction;

        // Whole vectors first, since a branch on whether a refit lies on the bound cannot be predicted.
        var i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var these = new Vector<double>(values[i..]);
            var isOut = Vector.Equals(new Vector<double>(points[i..]), new(end)) | Vector.GreaterThan((these - new Vector<double>(bound)) * outwards, default);
            Vector.ConditionalSelect(isOut, new(bound), these).CopyTo(values[i..]);
        }

        for (; i < values.Length; i++)
        {
            if (points[i] == end || outwards * (values[i] - bound) > 0)
            {
                values[i] = bound;
            }
        }
    }

    private void Confine(int i, (double Lower, double Upper) given)
    {
        var (coordinate, parameter) = (coordinates[i], coordinates[i].Parameter);
        var (lower, upper) = coordinate.Walls;
        var isClosed = parameter.Closed && coordinate.Kind == CoordinateKind.Plain;
        var low = given.Lower > parameter.Lower ? given.Lower : isClosed || (parameter.IsHalfOpen && coordinate.Anchor is null) ? parameter.Lower : double.NaN;
        var high = given.Upper < parameter.Upper ? given.Upper : isClosed ? parameter.Upper : double.NaN;
        bounds[i] = coordinate.Increases ? (low, high) : (high, low);
        Box.Lower[i] = IsBound(i, -1) ? coordinate.Of(bounds[i].AtLower, [], Scale) : lower;
        Box.Upper[i] = IsBound(i, 1) ? coordinate.Of(bounds[i].AtUpper, [], Scale) : upper;
        if (!(Box.Lower[i] <= Box.Upper[i]))
        {
            throw new InputException($"The bounds of {parameter.Name} lie too near an end of its range to be searched. Widen them.");
        }

        // Without a known scale, any parameter might carry the unit of time.
        var radius = coordinate.Kind == CoordinateKind.Coefficient ? StartRadiusOfCoefficient : StartRadius + (Model.HasScale ? 0 : Math.Abs(Scale.LogUnit));
        var whole = Box.Upper[i] - Box.Lower[i] <= WidestStartRange;
        Middle[i] = Box.Clamp(i, coordinate.Middle(Scale));
        StartBox.Lower[i] = whole ? Box.Lower[i] : Box.Clamp(i, Middle[i] - radius);
        StartBox.Upper[i] = whole ? Box.Upper[i] : Box.Clamp(i, Middle[i] + radius);
    }
}
