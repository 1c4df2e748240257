using OxyPlot;

namespace OrleansLifetime.Reports.Figures;

/// <summary>How a series looks. Series differ in dashes and markers as well as colour, so that they survive printing in grey.</summary>
internal sealed record Pen(OxyColor Colour, double[]? Dashes = null, MarkerType Marker = MarkerType.Circle, double Thickness = 1.8)
{
    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart; without their faint yellow.</summary>
    private static readonly Pen[] Palette =
    [
        new(OxyColor.FromRgb(0, 114, 178)),
        new(OxyColor.FromRgb(213, 94, 0), [4, 1.5], MarkerType.Square),
        new(OxyColor.FromRgb(0, 158, 115), [1, 1.2], MarkerType.Triangle),
        new(OxyColor.FromRgb(204, 121, 167), [4, 1.2, 1, 1.2], MarkerType.Diamond),
        new(OxyColor.FromRgb(230, 159, 0), [8, 2], MarkerType.Circle),
        new(OxyColor.FromRgb(86, 180, 233), [2, 2], MarkerType.Square),
        new(OxyColors.Black, [5, 1.2, 1, 1.2, 1, 1.2], MarkerType.Triangle),
    ];

    public static int PaletteSize => Palette.Length;

    /// <summary>For the data under a fitted curve.</summary>
    public static Pen Data { get; } = new(OxyColor.FromRgb(50, 50, 50), Thickness: 1.1);

    /// <summary>For diagonals, nominal levels and true values.</summary>
    public static Pen Guide { get; } = new(OxyColor.FromRgb(110, 110, 110), [5, 3], Thickness: 1);

    public Pen Solid => this with { Dashes = null };

    public static Pen Series(int index) => Palette[index % Palette.Length] with { Thickness = index < Palette.Length ? 1.8 : 0.9 };
}
