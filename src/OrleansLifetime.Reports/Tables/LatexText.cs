using System.Text;

namespace OrleansLifetime.Reports.Tables;

internal static class LatexText
{
    public static string Of(Cell cell) => cell switch
    {
        { Display: null } => "",
        { Value: null } => Escape(cell.Display),
        { Value: double.PositiveInfinity } => @"$\infty$",
        { Value: double.NegativeInfinity } => @"$-\infty$",
        _ => cell.Display.Split('e') is [var mantissa, var exponent] ? $@"${mantissa} \times 10^{{{exponent}}}$" : $"${cell.Display}$",
    };

    public static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (var letter in PlainText.OneLine(text))
        {
            escaped.Append(letter switch
            {
                '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
                '\\' => @"\textbackslash{}",
                '~' => @"\textasciitilde{}",
                '^' => @"\textasciicircum{}",
                '<' or '>' or '|' => $"${letter}$",
                '[' or ']' or '*' => $"{{{letter}}}",
                _ => letter.ToString(),
            });
        }

        return escaped.ToString();
    }
}
