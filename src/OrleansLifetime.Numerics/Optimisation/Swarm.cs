using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;

namespace OrleansLifetime.Numerics.Optimisation;

/// <summary>Writes a function's value at sixteen points, laid out [coordinate][lane].</summary>
internal unsafe delegate void LaneFunction(double* points, double* values);

/// <summary>
/// The particle swarm of Marinho et al. (2019), maximising, one particle to a lane. Unlike theirs, it draws its random
/// factors for each coordinate, keeps particles inside the box, and ranks a value that is not finite worst. Reusable, for one thread.
/// </summary>
internal sealed unsafe class Swarm
{
    private const int Lanes = Kernel.Lanes;

    private readonly SwarmOptions options;
    private readonly int dimension;
    private readonly int blocks;
    private readonly AlignedBuffer positions;
    private readonly AlignedBuffer velocities;
    private readonly AlignedBuffer bests;
    private readonly AlignedBuffer bestValues;
    private readonly double[] leader;
    private readonly double[] recentValues;

    public Swarm(int dimension, SwarmOptions options)
    {
        if (options.Particles < 1 || options.Window < 2 || options.MaxIterations < 1)
        {
            throw new ArgumentException("A swarm needs a particle, an iteration and a window of at least two.", nameof(options));
        }

        (this.dimension, this.options, blocks) = (dimension, options, (options.Particles + Lanes - 1) / Lanes);
        AlignedBuffer Rows(int count) => new(blocks * count * Lanes);
        (positions, velocities, bests, bestValues) = (Rows(dimension), Rows(dimension), Rows(dimension), Rows(1));
        (leader, recentValues) = (new double[dimension], new double[options.Window]);
    }

    public int Iterations { get; private set; }

    /// <summary>The best point seen in the last run.</summary>
    public ReadOnlySpan<double> Leader => leader;

    /// <summary>Searches a finite box and returns the best value.</summary>
    public double Run(LaneFunction function, Box box, RandomKey key, CancellationToken cancellation = default)
    {
        var random = key.Open();
        Scatter(box, ref random);
        for (Iterations = 1; ; Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            var best = recentValues[Iterations % options.Window] = Remember(function);
            if (Iterations >= options.MaxIterations || (Iterations >= Math.Max(options.MinIterations, options.Window) && HasSettled()))
            {
                return best;
            }

            Move(box, ref random);
        }
    }

    /// <summary>
    /// The best remembered points of the last run, best first, no two closer than <paramref name="separation"/> in every coordinate.
    /// Fills <paramref name="points"/> one point after another, and returns how many it found.
    /// </summary>
    public int Leaders(double separation, Span<double> points)
    {
        var values = options.Particles <= 1024 ? stackalloc double[options.Particles] : new double[options.Particles];
        bestValues.Span[..values.Length].CopyTo(values);
        var found = 0;
        for (; found * dimension < points.Length && Highest(values) is var top && values[top] > double.NegativeInfinity; found++)
        {
            var point = points.Slice(found * dimension, dimension);
            ReadBest(top, point);
            for (var particle = 0; particle < values.Length; particle++)
            {
                var distance = 0.0;
                for (var i = 0; i < dimension; i++)
                {
                    distance = double.MaxNative(distance, Math.Abs(bests.Pointer[Index(particle, i)] - point[i]));
                }

                values[particle] = distance <= separation ? double.NegativeInfinity : values[particle];
            }
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Highest(ReadOnlySpan<double> values)
    {
        var (top, highest) = (0, values[0]);
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] > highest)
            {
                (top, highest) = (i, values[i]);
            }
        }

        return top;
    }

    private static Vector<double> Uniform(Vector<ulong> bits) => Vector.AsVectorDouble((bits >> 12) | Vector.AsVectorUInt64(Vector<double>.One)) - Vector<double>.One;

    private int Index(int particle, int coordinate) => (((particle / Lanes * dimension) + coordinate) * Lanes) + (particle % Lanes);

    private void ReadBest(int particle, Span<double> point)
    {
        for (var i = 0; i < dimension; i++)
        {
            point[i] = bests.Pointer[Index(particle, i)];
        }
    }

    private void Scatter(Box box, ref RandomSource random)
    {
        for (var index = 0; index < positions.Length; index++)
        {
            var coordinate = index / Lanes % dimension;
            var span = box.Upper[coordinate] - box.Lower[coordinate];
            bests.Pointer[index] = positions.Pointer[index] = box.Lower[coordinate] + (span * random.NextUniform());
            velocities.Pointer[index] = span * (random.NextUniform() - 0.5);
        }

        bestValues.Span.Fill(double.NegativeInfinity);
    }

    /// <summary>Evaluates every particle, updates its own best and the leader, and returns the leader's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Remember(LaneFunction function)
    {
        var values = stackalloc double[Lanes];
        for (var block = 0; block < blocks; block++)
        {
            var first = block * dimension * Lanes;
            function(positions.Pointer + first, values);
            for (var lane = 0; lane < Lanes; lane += Vector<double>.Count)
            {
                var remembered = bestValues.Pointer + (block * Lanes) + lane;
                var value = Vector.Load(values + lane);
                var better = Vector.GreaterThan(value, Vector.Load(remembered)) & Vector.LessThan(value, new Vector<double>(double.PositiveInfinity));
                Vector.ConditionalSelect(better, value, Vector.Load(remembered)).Store(remembered);
                for (var index = first + lane; index < first + (dimension * Lanes); index += Lanes)
                {
                    Vector.ConditionalSelect(better, Vector.Load(positions.Pointer + index), Vector.Load(bests.Pointer + index)).Store(bests.Pointer + index);
                }
            }
        }

        var top = Highest(bestValues.Span[..options.Particles]);
        ReadBest(top, leader);
        return bestValues.Pointer[top];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(Box box, ref RandomSource source)
    {
        var draws = stackalloc ulong[Lanes];
        var random = source;
        for (var row = 0; row < blocks * dimension; row++)
        {
            for (var lane = 0; lane < Lanes; lane++)
            {
                draws[lane] = random.NextBits();
            }

            var coordinate = row % dimension;
            var (lower, upper, goal) = (new Vector<double>(box.Lower[coordinate]), new Vector<double>(box.Upper[coordinate]), new Vector<double>(leader[coordinate]));
            for (var lane = 0; lane < Lanes; lane += Vector<double>.Count)
            {
                var index = (row * Lanes) + lane;
                var (bits, position) = (Vector.Load(draws + lane), Vector.Load(positions.Pointer + index));
                var velocity = (options.Inertia * Vector.Load(velocities.Pointer + index))
                    + (options.PersonalPull * Uniform(bits) * (Vector.Load(bests.Pointer + index) - position))
                    + (options.GlobalPull * Uniform(bits << 32) * (goal - position));
                var aim = position + velocity;
                var inside = Vector.ConditionalSelect(Vector.GreaterThan(aim, lower), Vector.ConditionalSelect(Vector.LessThan(aim, upper), aim, upper), lower);
                inside.Store(positions.Pointer + index);
                Vector.ConditionalSelect(Vector.Equals(inside, aim), velocity, Vector<double>.Zero).Store(velocities.Pointer + index);
            }
        }

        source = random;
    }

    private bool HasSettled()
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var value in recentValues)
        {
            var offset = value - recentValues[0];
            (sum, squares) = (sum + offset, squares + (offset * offset));
        }

        return (squares - (sum * sum / recentValues.Length)) / (recentValues.Length - 1) <= options.VarianceTolerance;
    }
}
