using System.Globalization;

namespace OrleansLifetime.Numerics.Formulas.LogSpace;

internal readonly record struct Factor(Atom Atom, double Exponent)
{
    public bool Vanishes => Exponent > 0 ? Atom.Vanishes : Atom.Explodes;

    public bool Explodes => Exponent > 0 ? Atom.Explodes : Atom.Vanishes;

    /// <summary>Whether only its logarithm is sure to fit a double.</summary>
    public bool NeedsLog => Atom.IsPositive && (Atom.Vanishes || Atom.Explodes);
}

/// <summary>
/// A number times powers of atoms: the form in which every quantity is held, because the logarithm of a product is a
/// sum that neither overflows nor underflows, and equal factors cancel exactly.
/// </summary>
internal sealed class Term
{
    /// <summary>Numbers that agree this closely are equal but for rounding, as are 3 · (1/3) and 1.</summary>
    public const double Rounding = 1e-14;

    private Term(double coefficient, Factor[] factors)
    {
        Coefficient = Math.Abs(Math.Abs(coefficient) - 1) < Rounding ? Math.Sign(coefficient) : coefficient;
        Factors = coefficient == 0 ? [] : factors;
    }

    public static Term Zero { get; } = new(0, []);

    public static Term One { get; } = new(1, []);

    public double Coefficient { get; }

    /// <summary>In the order in which their atoms were made.</summary>
    public Factor[] Factors { get; }

    public bool IsZero => Coefficient == 0;

    public bool IsNumber => Factors.Length == 0;

    /// <summary>Whether it depends on the variable, and not on parameters alone.</summary>
    public bool Varies => Array.Exists(Factors, factor => factor.Atom.Varies);

    public bool Vanishes => Array.Exists(Factors, factor => factor.Vanishes);

    public bool Explodes => Array.Exists(Factors, factor => factor.Explodes);

    public bool HasCancellingSum => Array.Exists(Factors, factor => factor.Atom is SumAtom { Cancels: true });

    /// <summary>1 or −1 where that is proved, otherwise 0.</summary>
    public int Sign =>
        Array.Exists(Factors, factor => !factor.Atom.IsPositive && !double.IsEvenInteger(factor.Exponent)) ? 0
        : Coefficient > 0 ? 1
        : Coefficient < 0 ? -1
        : 0;

    public Enclosure Range =>
        Factors.Aggregate(new Enclosure(Coefficient, Coefficient), (range, factor) => range * factor.Atom.Range.Pow(factor.Exponent));

    /// <summary>The atom, if the term is a number times one atom.</summary>
    public Atom? SoleAtom => Factors is [{ Exponent: 1 } only] ? only.Atom : null;

    public Term Monomial => new(1, Factors);

    /// <summary>Equal for terms that differ only in their coefficient.</summary>
    public string MonomialKey =>
        field ??= string.Join('*', Array.ConvertAll(Factors, factor => string.Create(CultureInfo.InvariantCulture, $"{factor.Atom.Id}^{factor.Exponent:G14}")));

    public string Key => field ??= string.Create(CultureInfo.InvariantCulture, $"{MonomialKey}:{Coefficient:G15}");

    public static implicit operator Term(double number) => new(number, []);

    public static implicit operator Term(Atom atom) => Of(atom, 1);

    public static Term operator -(Term term) => new(-term.Coefficient, term.Factors);

    public static Term operator *(Term a, Term b) => new(a.Coefficient * b.Coefficient, Merge(a.Factors, b.Factors));

    public static Term operator /(Term a, Term b) => a.IsZero ? a : new(a.Coefficient / b.Coefficient, Merge(a.Factors, b.Monomial.Pow(-1).Factors));

    public static Term Of(Atom atom, double exponent) => exponent == 0 ? One : new(1, [new Factor(atom, exponent)]);

    /// <summary>A power that is not whole needs positive atoms.</summary>
    public Term Pow(double exponent) => exponent == 0
        ? One
        : new(Enclosure.Raise(Coefficient, exponent), Array.ConvertAll(Factors, factor => factor with { Exponent = Snap(factor.Exponent * exponent) }));

    /// <summary>The product of the chosen factors, without the coefficient.</summary>
    public Term Only(Predicate<Factor> chosen) => new(1, Array.FindAll(Factors, chosen));

    /// <summary>The coefficient and the other factors.</summary>
    public Term Without(Predicate<Factor> chosen) => new(Coefficient, Array.FindAll(Factors, factor => !chosen(factor)));

    public double ExponentOf(Atom atom) => Array.Find(Factors, factor => factor.Atom == atom).Exponent;

    public static double Snap(double exponent) => Math.Abs(exponent - Math.Round(exponent)) < Rounding * Math.Abs(exponent) ? Math.Round(exponent) : exponent;

    /// <summary>a + b, or exactly zero where they cancel but for rounding.</summary>
    public static double Cancel(double a, double b) => Math.Abs(a + b) < Rounding * Math.Abs(a) ? 0 : a + b;

    private static Factor[] Merge(Factor[] a, Factor[] b)
    {
        var merged = new List<Factor>(a.Length + b.Length);
        for (int i = 0, j = 0; i < a.Length || j < b.Length;)
        {
            var order = i == a.Length ? 1 : j == b.Length ? -1 : a[i].Atom.Id.CompareTo(b[j].Atom.Id);
            var next = order < 0 ? a[i++] : order > 0 ? b[j++] : new Factor(a[i].Atom, Snap(Cancel(a[i++].Exponent, b[j++].Exponent)));
            if (next.Exponent != 0)
            {
                merged.Add(next);
            }
        }

        return [.. merged];
    }
}
