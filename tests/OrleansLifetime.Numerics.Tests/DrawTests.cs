using System.Runtime.Intrinsics;
using OrleansLifetime.Numerics.Approximation;
using OrleansLifetime.Numerics.Randomness;

namespace OrleansLifetime.Numerics.Tests;

public class DrawTests
{
    // The reference is wyrand as published, in 128-bit integers, with each half of a word scaled to the units.
    [Theory]
    [InlineData(1)]
    [InlineData(23)]
    [InlineData(256)]
    [InlineData(777)]
    public void Units_drawn_on_vectors_are_those_of_the_scalar_generator(int units)
    {
        var key = RandomKey.FromSeed(units);
        var (expected, state, word) = (new int[units], key.Bits, 0UL);
        for (var draw = 0; draw < units; draw++, word >>= 32)
        {
            if (draw % 2 == 0)
            {
                state += 0xA0761D6478BD642F;
                var product = (UInt128)state * (state ^ 0xE7037ED1A0B428DB);
                word = (ulong)(product >> 64) ^ (ulong)product;
            }

            expected[((uint)word * (ulong)units) >> 32]++;
        }

        var (draws, counts) = (new CaseDraws(units, units), new int[units]);
        draws.Reset([.. Enumerable.Repeat(1, units)], [key]);
        draws.Fill(0, counts);

        Assert.Equal(expected, counts);
    }

    [Fact]
    public void Each_resample_holds_only_units_of_its_own_parent()
    {
        var (draws, counts) = (new CaseDraws(rows: 3, units: 6), new int[3]);
        draws.Reset([6, 0, 0, 0, 2, 4], RandomKey.FromSeed(1).Range(0, 20));

        for (var resample = 0; resample < 20; resample++)
        {
            draws.Fill(resample, counts);
            Assert.Equal((6, resample < 10 ? 6 : 0), (counts.Sum(), counts[0]));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    public unsafe void The_Gauss_rules_of_bins_sum_any_cubic_exactly_even_beyond_the_edges(double origin)
    {
        var random = RandomKey.FromSeed(2).Open();
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => origin - Math.Log(random.NextUniform()))];
        var (bins, values) = (new Bins([.. Draw(100).Order()], 12), Draw(1001));
        double[] weights = [.. values.Select(_ => 1.0 + random.NextIndex(3))];
        static double Cubic(double x) => 2 - x + (0.3 * x * x) + (0.1 * x * x * x);

        var moments = new Vector256<double>[bins.Count];
        bins.Moments(values, weights, clamps: false, moments);
        var nodes = stackalloc double[4];
        var sum = 0.0;
        for (var bin = 0; bin < bins.Count; bin++)
        {
            for (var node = moments[bin][0] > 0 ? bins.GaussRule(bin, moments[bin], nodes, nodes + 2) : 0; node-- > 0;)
            {
                Assert.InRange(nodes[node], values.Min(), values.Max());
                sum += nodes[2 + node] * Cubic(nodes[node]);
            }
        }

        Assert.Equal(1, sum / values.Zip(weights, (value, weight) => weight * Cubic(value)).Sum(), 1e-10);
    }
}
