using System.Text;

namespace OrleansLifetime.Reports.Tables;

/// <summary>Text and numbers that pdflatex sets as they read, with no package.</summary>
internal static class LatexText
{
    private const string Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    /// <summary>The Latin letters that the default font encoding lacks.</summary>
    private const string Unavailable = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

    private static readonly string[] GreekNames =
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".Split(' ');

    public static string Of(Cell cell) => cell switch
    {
        { Display: null } => "",
        { Value: null } or { IsAnnotated: true } => Escape(cell.Display),
        { Value: double.PositiveInfinity } => @"$\infty$",
        { Value: double.NegativeInfinity } => @"$-\infty$",
        _ => cell.Display.Split('e') is [var mantissa, var exponent] ? $@"${mantissa} \times 10^{{{exponent}}}$" : $"${cell.Display}$",
    };

    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        var previous = ' ';
        foreach (var rune in PlainText.OneLine(text).EnumerateRunes())
        {
            var letter = rune.IsBmp ? (char)rune.Value : '\0';
            escaped.Append(letter switch
            {
                '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
                '\\' => @"\textbackslash{}",
                '~' => @"\textasciitilde{}",
                '^' => @"\textasciicircum{}",
                '<' or '>' or '|' => $"${letter}$",
                '"' => previous == ' ' ? "``" : "''",
                '\'' when previous == ' ' => "`",

                // After the \\ that ends a row, these would be read as its arguments.
                '[' or '*' when escaped.Length == 0 => $"{{{letter}}}",
                '-' when previous == '-' => "{}-",
                ' ' when escaped.Length == 0 => "",
                >= ' ' and <= '~' => letter.ToString(),
                _ => Symbol(letter) ?? $"{{[}}U+{rune.Value:X4}]",
            });
            previous = letter;
        }

        return escaped.ToString();
    }

    private static string? Symbol(char letter) => letter switch
    {
        '–' => "--",
        '—' => "---",
        '−' => "$-$",
        '×' => @"$\times$",
        '±' => @"$\pm$",
        '≤' => @"$\le$",
        '≥' => @"$\ge$",
        '∞' => @"$\infty$",
        '→' => @"$\to$",
        '²' => "$^2$",
        '³' => "$^3$",
        '°' => @"$^\circ$",
        'µ' => @"$\mu$",
        'ℓ' => @"$\ell$",
        '\u00A0' => "~",
        '‘' or '’' or '“' or '”' or '…' or '€' or '£' => letter.ToString(),
        >= 'À' and <= 'ž' when !Unavailable.Contains(letter) => letter.ToString(),
        _ => Greek.IndexOf(letter) is >= 0 and var at ? $@"$\{GreekNames[at]}$" : null,
    };
}
