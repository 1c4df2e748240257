namespace OrleansLifetime.Reports.Figures;

/// <param name="Name">What the figure's file is called, before it is made safe and unique.</param>
internal sealed record Figure(string Name, string Caption, Chart Chart);

/// <summary>A figure as SVG.</summary>
internal sealed record Drawing(string FileName, string Caption, string Svg)
{
    private const int LongestName = 80;

    public static List<Drawing> Of(IEnumerable<Figure> figures)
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
