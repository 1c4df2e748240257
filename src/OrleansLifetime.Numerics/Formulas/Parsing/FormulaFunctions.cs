namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>A function that formulas may call.</summary>
/// <param name="Arguments">Those named a, b and order are shapes, which must not depend on x.</param>
/// <param name="Body">Its formula in other functions, or null if the algebra knows it.</param>
internal sealed record FormulaFunction(string Name, string[] Arguments, string? Body)
{
    public string Signature => $"{Name}({string.Join(", ", Arguments)})";

    public bool IsShape(int argument) => Arguments[argument] is "a" or "b" or "order";
}

internal static class FormulaFunctions
{
    // The textbook formulas will do: the algebra finds their stable forms as it does for a user's.
    private const string Table = """
        exp(z)
        log(z)
        ln(z) = log(z)
        log2(z) = log(z) / log(2)
        log10(z) = log(z) / log(10)
        log1p(z) = log(1 + z)
        expm1(z) = exp(z) - 1
        sqrt(z) = z^0.5
        pow(z, k) = z^k
        sin(z)
        cos(z)
        tan(z) = sin(z) / cos(z)
        atan(z)
        asin(z) = 2 * atan(z / (1 + sqrt(1 - z^2)))
        acos(z) = pi / 2 - asin(z)
        sinh(z) = (exp(z) - exp(-z)) / 2
        cosh(z) = (exp(z) + exp(-z)) / 2
        tanh(z) = sinh(z) / cosh(z)
        asinh(z) = log(1 + z + z^2 / (1 + sqrt(1 + z^2)))
        acosh(z) = log(z + sqrt(z^2 - 1))
        atanh(z) = log((1 + z) / (1 - z)) / 2
        Phi(z)
        pnorm(z) = Phi(z)
        qnorm(p)
        erf(z) = 2 * Phi(sqrt(2) * z) - 1
        erfc(z) = 1 - erf(z)
        lgamma(a)
        gamma(a) = exp(lgamma(a))
        lbeta(a, b)
        beta(a, b) = exp(lbeta(a, b))
        gammainc(a, z)
        gammaincc(a, z) = 1 - gammainc(a, z)
        pgamma(z, a) = gammainc(a, z)
        betainc(a, b, z)
        pbeta(z, a, b) = betainc(a, b, z)
        exprel2(z)
        lambertw(z)
        lambertwm1(z)
        besseli(order, z)
        besselk(order, z)
        abs(z)
        sign(z)
        min(y, z)
        max(y, z)
        if(left, right, then, otherwise)
        """;

    public static IReadOnlyDictionary<string, FormulaFunction> All { get; } =
        Table.Split('\n', StringSplitOptions.TrimEntries).Select(Read).ToDictionary(function => function.Name);

    /// <summary>A parameter of the same name hides a constant.</summary>
    public static IReadOnlyDictionary<string, double> Constants { get; } = new Dictionary<string, double> { ["pi"] = Math.PI, ["e"] = Math.E };

    private static FormulaFunction Read(string line)
    {
        var sides = line.Split(" = ");
        var names = sides[0].Split(['(', ',', ' ', ')'], StringSplitOptions.RemoveEmptyEntries);
        return new(names[0], names[1..], sides.ElementAtOrDefault(1));
    }
}
