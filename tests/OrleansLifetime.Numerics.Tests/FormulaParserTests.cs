using OrleansLifetime.Numerics.Formulas.LogSpace;
using OrleansLifetime.Numerics.Formulas.Parsing;

namespace OrleansLifetime.Numerics.Tests;

public sealed class FormulaParserTests
{
    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("8 / 4 / 2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2 ** -2 * 8", 2)]
    [InlineData("(-2)^3", -8)]
    [InlineData("1.5e2 + .5 + 2E-1", 150.7)]
    [InlineData("3 − 1 × 2", 1)]
    [InlineData("pow(2, log2(8)) + sqrt(16) + log10(100)", 14)]
    [InlineData("sin(pi / 6) + cos(pi / 3) + tan(pi / 4) + ln(e)", 3)]
    [InlineData("(asin(0.5) + acos(0.5) + atan(1)) / pi", 0.75)]
    [InlineData("asinh(sinh(0.5)) + acosh(cosh(1)) + atanh(tanh(0.25))", 1.75)]
    public void Arithmetic_follows_the_usual_rules(string formula, double expected)
    {
        var value = new Translator(new Algebra()).Translate(FormulaParser.Parse(formula), new Dictionary<string, Curve>()).Value;
        Assert.True(value.IsNumber);
        Assert.Equal(expected, value.Coefficient, 1e-12);
    }

    [Theory]
    [InlineData("", 0, "ends where")]
    [InlineData("2 x", 2, "needs its *")]
    [InlineData("1 - exp(-(a * x)", 7, "never closed")]
    [InlineData("a * x)", 5, "')'")]
    [InlineData("[1 - x", 0, "never closed")]
    [InlineData("0,5 * x", 1, "decimals take a point")]
    [InlineData("1.2.3", 0, "not a finite number")]
    [InlineData("1e999", 0, "not a finite number")]
    [InlineData("x\0", 1, "U+0000")]
    [InlineData("System.IO.File", 6, "'.'")]
    public void A_slip_is_named_with_its_place(string formula, int position, string cause)
    {
        var error = Assert.Throws<FormulaException>(() => FormulaParser.Parse(formula));
        Assert.Equal(position, error.Position);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Length_and_nesting_are_limited()
    {
        static string Nested(int depth) => new string('(', depth) + "x" + new string(')', depth);

        Assert.IsType<Syntax.Name>(FormulaParser.Parse(Nested(FormulaParser.MaxNesting - 1)));
        Assert.Contains("levels deep", Assert.Throws<FormulaException>(() => FormulaParser.Parse(Nested(FormulaParser.MaxNesting))).Message);
        Assert.Contains("levels deep", Assert.Throws<FormulaException>(() => FormulaParser.Parse(new string('-', 900) + "x")).Message);
        Assert.Contains("limit", Assert.Throws<FormulaException>(() => FormulaParser.Parse(new string('1', FormulaParser.MaxLength + 1))).Message);
    }

    [Fact]
    public void Broken_input_is_parsed_or_refused_at_a_place_within_it()
    {
        string[] pieces = ["x", "a", "1", "2.5", "1e", "e-", ".", "+", "-", "*", "**", "/", "^", "(", ")", ",", " ", "exp(", "log", "\t", "\0", "θ", "\ud83d", "'", "_"];
        var (random, parsed) = (new Random(11), 0);
        for (var trial = 0; trial < 5000; trial++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(12)));
            try
            {
                Assert.All(FormulaParser.Parse(text).Nodes(), node => Assert.InRange(node.Position, 0, text.Length));
                parsed++;
            }
            catch (FormulaException error)
            {
                Assert.InRange(error.Position, 0, text.Length);
            }
        }

        Assert.InRange(parsed, 50, 2500);
    }
}
