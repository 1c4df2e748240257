using OrleansLifetime.Numerics.Formulas.LogSpace;

namespace OrleansLifetime.Statistics.Models;

/// <summary>A parameter of a model, with its range.</summary>
public sealed class Parameter
{
    internal Parameter(string name, double lower, double upper, bool closed = false) => (Name, Lower, Upper, Closed) = (name, lower, upper, closed);

    /// <summary>The name, qualified by its part of the model where two parts share it, as in <c>nh.alpha</c>.</summary>
    public string Name { get; }

    /// <summary>The lower end of the range, which may be infinite.</summary>
    public double Lower { get; }

    /// <summary>The upper end of the range, which may be infinite.</summary>
    public double Upper { get; }

    /// <summary>Whether the finite ends belong to the range, because the formula is still a distribution there.</summary>
    internal bool Closed { get; }

    /// <summary>Whether the range is [0, 1), as that of a share which may be nothing.</summary>
    internal bool IsHalfOpen { get; init; }

    /// <summary>The range as people write it: "&gt; 0", "real", "(0, 1)".</summary>
    internal string RangeText => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        (false, false) => "real",
        (true, false) => $"{(Closed ? ">=" : ">")} {NumberText.Exact(Lower)}",
        (false, true) => $"{(Closed ? "<=" : "<")} {NumberText.Exact(Upper)}",
        _ => $"{(Closed || IsHalfOpen ? '[' : '(')}{NumberText.Exact(Lower)}, {NumberText.Exact(Upper)}{(Closed ? ']' : ')')}",
    };

    /// <inheritdoc/>
    public override string ToString() => $"{Name} {(double.IsFinite(Lower) && double.IsFinite(Upper) ? "in " : "")}{RangeText}";

    internal bool Allows(double value) => double.IsFinite(value)
        && (Closed || IsHalfOpen ? value >= Lower : value > Lower)
        && (Closed ? value <= Upper : value < Upper);

    internal Parameter Named(string name) => new(name, Lower, Upper, Closed) { IsHalfOpen = IsHalfOpen };

    /// <summary>A value inside the range for any real <paramref name="position"/>; 0 gives a central one.</summary>
    internal double At(double position) => new Enclosure(Lower, Upper).At(position);
}
