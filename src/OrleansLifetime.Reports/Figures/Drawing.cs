namespace OrleansLifetime.Reports.Figures;

/// <summary>A figure as SVG.</summary>
/// <param name="Name">A name for its file, unique among the figures of one answer.</param>
public sealed record Drawing(string Name, string Caption, string Svg)
{
    private const int LongestName = 80;

    internal static List<Drawing> Of(IEnumerable<Figure> figures)
    {
        var taken = new HashSet<string>();
        var drawings = new List<Drawing>();
        foreach (var figure in figures)
        {
            var letters = figure.Name.ToLowerInvariant().Take(LongestName).Select(letter => char.IsLetterOrDigit(letter) || letter == '.' ? letter : ' ');
            var stem = string.Join('-', string.Concat(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries));
            var name = stem;
            for (var copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem}-{copy}";
            }

            drawings.Add(new Drawing(name + ".svg", figure.Caption, figure.Chart.ToSvg(figure.Caption, $"f{drawings.Count + 1}")));
        }

        return drawings;
    }
}
