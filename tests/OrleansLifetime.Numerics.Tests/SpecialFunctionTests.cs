using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Numerics.Special;

namespace OrleansLifetime.Numerics.Tests;

/// <summary>Expected values are from mpmath at 60 digits.</summary>
public sealed class SpecialFunctionTests
{
    private static readonly Expr[] Logs = [Expr.Variable("first"), Expr.Variable("second"), Expr.Variable("third")];

    // The log of the smaller tail, then its gradient and Hessian in the logs of the arguments.
    [Theory]
    [InlineData(new[] { 0.3, 1e-200 }, true, new[] { -138.04693077, -138.104348313, 0.3, -138.206431122, 0.3, -1.99136488892e-31 })]
    [InlineData(new[] { 0.3, 0.01 }, true, new[] { -1.27568008378, -1.33256736105, 0.297700013135, -1.43383360733, 0.298228005518, -0.00229229401149 })]
    [InlineData(new[] { 0.01, 2.0 }, false, new[] { -7.60759573518, 1.01546343485, -2.75949399823, 0.0153073169954, 0.00806630026475, -2.12341406977 })]
    [InlineData(new[] { 2.5, 2.0 }, true, new[] { -0.797210651861, -1.52330804192, 1.2781270099, -2.91335562499, 1.91499774955, -0.994545148492 })]
    [InlineData(new[] { 2.0, 7.0 }, false, new[] { -4.92055845832, 3.32791190193, -6.125, 0.810005778701, 1.72516917837, -6.890625 })]
    [InlineData(new[] { 3.0, 900.0 }, false, new[] { -887.086135434, 17.6421683135, -898.002222217, 14.0877728229, 2.99665928395, -899.997777794 })]
    [InlineData(new[] { 150.0, 140.0 }, true, new[] { -1.56282333257, -17.0325344715, 16.4399799269, -130.763770363, 118.107434709, -105.873140728 })]
    [InlineData(new[] { 150.0, 170.0 }, false, new[] { -2.88895300122, 24.218685713, -25.7709529606, -107.393720531, 127.402796244, -148.722957284 })]
    [InlineData(new[] { 250.0, 130.0 }, true, new[] { -46.4364134372, -165.029004448, 121.056233598, -411.40509158, 247.889383096, -127.863661147 })]
    [InlineData(new[] { 250.0, 251.0 }, false, new[] { -0.762639840988, 13.4741601308, -13.4920922012, -154.631557195, 161.578887602, -168.544459764 })]
    [InlineData(new[] { 1000000.0, 1002000.0 }, false, new[] { -3.78081511447, 2371.54151029, -2373.91186642, -883490.946643, 885561.346785, -887633.816689 })]
    [InlineData(new[] { 1000000.0, 400000.0 }, true, new[] { -316298.047744, -916291.898537, 600000.666664, -1916289.62078, 999998.8889, -399998.888897 })]
    [InlineData(new[] { 1e-15, 1.0 }, false, new[] { -36.0557083539, 1.0, -1.67687502818, 1.02320637742e-15, 7.47870688626e-16, -1.13503483195 })]
    [InlineData(new[] { 0.4, 0.6, 1e-100 }, true,
        new[] { -92.3820246637, -92.3097361679, 0.578042129395, 0.4, -92.2106037717, 0.394784176044, -0.138817088064, 0.4, 0.0, -9.95682444458e-32 })]
    [InlineData(new[] { 2.0, 3.0, 0.2 }, true,
        new[] { -1.71036383102, -2.15692892221, 1.33405747627, 1.69911504425, -2.71828846486, 1.16444746724, -0.201271147266, 1.87704597071, -0.430705495584, -0.338319367217 })]
    [InlineData(new[] { 2.5, 3.0, 0.9 }, false,
        new[] { -5.14316210305, 2.07603210474, -5.87340797223, -25.9085892371, 0.259947541563, 1.44323241642, -6.58848680921, 1.80303375609, -26.7008514512, -269.671863082 })]
    [InlineData(new[] { 80.0, 120.0, 0.41 }, false,
        new[] { -0.959281079358, 6.85218927165, -6.99097332852, -11.7143099276, -29.311447782, 33.3877850591, -37.55166254, 53.6035726523, -60.6164414083, -105.655984562 })]
    [InlineData(new[] { 1.5, 1000000000.0, 4e-09 }, false,
        new[] { -3.07885945145, 2.35892418884, -3.59334392676, -3.59334393484, 0.334024271379, 1.20095880969, -3.92876072987, 1.20095880969, -3.92876073781, -3.92876075384 })]
    [InlineData(new[] { 300.0, 500.0, 0.36 }, true,
        new[] { -1.65648197783, -19.8274457311, 19.1945882921, 30.3271892423, -162.64818464, 147.898655228, -133.615768914, 239.390279152, -216.80068803, -334.044565098 })]
    [InlineData(new[] { 40000.0, 1000.0, 0.978 }, false,
        new[] { -7.3993448904, 105.639215289, -111.334903572, -4807.60315546, -817.086201967, 915.874309373, -1019.97065585, 37243.8975422, -41739.768354, -1911081.13 })]
    [InlineData(new[] { 3000.0, 5000.0, 0.35 }, true,
        new[] { -13.3653225794, -215.6977024, 204.360226268, 320.623074118, -2014.71170701, 1807.13179489, -1610.45836263, 2895.74314311, -2587.15578923, -3973.25888838 })]
    [InlineData(new[] { 2.5, 1.0, 0.3 }, true,
        new[] { -3.00993201081, -3.00993201081, 1.43600829257, 2.5, -3.00993201081, 0.750706824168, 0.127738801659, 2.5, -0.280777327395, 0.0 })]
    [InlineData(new[] { 1e-12, 2.0, 0.1 }, false,
        new[] { -27.292704087, 1.0, -0.780689620032, -0.641672298169, -4.12540012398e-13, 9.3414904717e-13, -0.251936012089, 5.71117272225e-13, -0.365733054207, -0.340446416219 })]
    public void Incomplete_gamma_and_beta_have_the_right_values_and_derivatives(double[] arguments, bool lower, double[] expected)
    {
        var variables = Logs[..arguments.Length];
        var actual = new double[expected.Length];
        CompiledFormula.Compile(Jets.Of(LogTail(arguments.Length, lower), variables), [], variables).Evaluate([], Array.ConvertAll(arguments, Math.Log), actual);
        var tolerance = arguments[0] < DirectTail.TinyShape ? 1e-5 : 1e-7;
        Assert.Equal(expected[0], actual[0], 0.01 * tolerance * (1 + Math.Abs(expected[0])));
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 10 * tolerance * (1 + Math.Abs(pair.First))));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_lane_has_the_same_bits_at_every_width_and_beside_any_neighbours(int arity)
    {
        const int Count = 96;
        var (random, variables) = (new Random(5), Logs[..arity]);
        var points = Enumerable.Range(0, Count).Select(_ =>
        {
            var (a, b, spread) = ((random.NextDouble() * 12) - 3, (random.NextDouble() * 12) - 3, random.NextDouble() - 0.5);
            return arity == 2 ? new[] { a, a + spread } : [a, b, -Math.Log(1 + Math.Exp(b - a + spread))];
        }).ToList();
        var outputs = Jets.Of(LogTail(arity, lower: true), variables);
        var (together, alone) = (new double[Count * outputs.Length], new double[outputs.Length]);
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            CompiledFormula.Compile(outputs, [], variables, width).Evaluate([], [.. Enumerable.Range(0, arity).SelectMany(i => points.Select(point => point[i]))], together);
            foreach (var (i, point) in points.Index())
            {
                CompiledFormula.Compile(outputs, [], variables, VectorWidth.Bits128).Evaluate([], point, alone);
                Assert.All(alone, value => Assert.True(double.IsFinite(value)));
                Assert.Equal(alone, alone.Select((_, output) => together[(output * Count) + i]));
            }
        }
    }

    [Theory]
    [InlineData(-37.0, 5.725571222524577e-300)]
    [InlineData(-8.0, 6.220960574271784e-16)]
    [InlineData(-1.0, 0.15865525393145705)]
    [InlineData(-0.01, 0.4960106436853684)]
    [InlineData(0.5, 0.6914624612740131)]
    [InlineData(3.0, 0.9986501019683699)]
    public void The_normal_cdf_and_quantile_are_accurate_in_the_tail(double z, double p)
    {
        Assert.Equal(p, StandardNormal.Cdf(z), 1e-13 * p);
        Assert.Equal(Math.Log(p), StandardNormal.LogCdf(z), 1e-13 * Math.Abs(Math.Log(p)) + 1e-16);
        Assert.Equal(z, StandardNormal.Quantile(p), 1e-13);
    }

    [Theory]
    [InlineData(1e-09, 20.723265836369194, -1000000000.5772156, 9.999999999999999e+17)]
    [InlineData(0.5, 0.5723649429247001, -1.9635100260214235, 4.934802200544679)]
    [InlineData(3.0, 0.6931471805599453, 0.9227843350984671, 0.39493406684822646)]
    [InlineData(9.99, 12.779315214350193, 2.250700372831201, 0.10527695014824179)]
    [InlineData(10.01, 12.824350262448247, 2.2528037003181356, 0.10505595320551508)]
    [InlineData(100000000.0, 1742068066.1038346, 18.420680738952367, 1.000000005e-08)]
    public void Log_gamma_has_digamma_and_trigamma_as_derivatives(double a, double value, double slope, double curvature)
    {
        var actual = new double[3];
        CompiledFormula.Compile(Jets.Of(LogGamma.Of(Logs[0]), Logs[..1]), [], Logs[..1]).Evaluate([], [a], actual);
        Assert.All(new[] { value, slope, curvature }.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-13 * Math.Abs(pair.First)));
    }

    [Fact]
    public void Trigonometry_agrees_with_the_runtime()
    {
        for (var t = -40.0; t < 40; t += 0.0731)
        {
            Assert.Equal(Math.Sin(t), Trigonometry.Sin(t).Value, 1e-15);
            Assert.Equal(Math.Cos(t), Trigonometry.Cos(t).Value, 1e-15);
            Assert.Equal(Math.Atan(t), Trigonometry.Atan(t).Value, 1e-15);
        }
    }

    private static Expr LogTail(int arity, bool lower)
    {
        var (a, b, x) = (Expr.Exp(Logs[0]), Expr.Exp(Logs[1]), Expr.Exp(Logs[2]));
        var tail = arity == 2 ? IncompleteGamma.Tail(a, b, Logs[1]) : IncompleteBeta.Tail(a, b, (x, Logs[2]), (-Expr.Expm1(Logs[2]), Expr.Log1p(-x)));
        return Expr.IfLess(0, lower ? tail.Side : -tail.Side, tail.Log, Expr.Log(-Expr.Expm1(tail.Log)));
    }
}
