using System.Globalization;

namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>
/// Papers print a generated law with its baseline written out wherever the generator has G. This finds such parts:
/// those that occur more than once, and outside which the variable does not occur.
/// </summary>
internal static class InnerFormulas
{
    /// <summary>Every copy of every such part, but not what is inside one merely because that one repeats.</summary>
    public static HashSet<Syntax> Of(Syntax formula, Func<string, bool> isVariable)
    {
        int Mentions(Syntax part) => part.Nodes().Count(node => node is Syntax.Name name && isVariable(name.Text));

        var inner = new HashSet<Syntax>(ReferenceEqualityComparer.Instance);
        var all = Mentions(formula);
        var gateways = formula.Nodes().GroupBy(part => part.Spelling()).Where(copies => copies.Count() > 1 && copies.Count() * Mentions(copies.First()) == all);

        // The nodes come from the outside in, so the first of those with as many copies holds the others.
        inner.UnionWith(gateways.DistinctBy(copies => copies.Count()).SelectMany(copies => copies));
        return inner;
    }
}
