using System.Globalization;

namespace OrleansLifetime.Statistics;

/// <summary>Numbers for people, the same in every locale.</summary>
internal static class NumberText
{
    /// <summary>Keeps trailing zeros, and every digit before the point up to ten million: 2.5000, 123457, 1.2346e-7.</summary>
    public static string Significant(double value, int digits = 5)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return Exact(value);
        }

        var scientific = value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('E') + 1), CultureInfo.InvariantCulture);
        return exponent is < -4 or > 6 ? ShortenExponent(scientific) : Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    public static string Fixed(double value, int decimals)
    {
        if (!(Math.Abs(value) < 1e12))
        {
            return Significant(value);
        }

        var text = value.ToString("F" + decimals, CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    /// <summary>At most so many significant digits, with no trailing zeros: for sentences and labels.</summary>
    public static string Brief(double value, int digits = 4) =>
        Exact(double.IsFinite(value) ? double.Parse(value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : value);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value switch
    {
        0 => "0",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => ShortenExponent(value.ToString("R", CultureInfo.InvariantCulture)),
    };

    /// <summary>"1 row", "12,000 rows".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"5 of 200 refits (2.5%)".</summary>
    public static string Part(long part, long whole, string noun) => $"{Count(part)} of {Count(whole, noun)} ({Brief(100.0 * part / whole, 2)}%)";

    private static string ShortenExponent(string text) =>
        text.IndexOf('E') is >= 0 and var at
            ? string.Create(CultureInfo.InvariantCulture, $"{text.AsSpan(0, at)}e{int.Parse(text.AsSpan(at + 1), CultureInfo.InvariantCulture)}")
            : text;
}
