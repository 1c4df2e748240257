using OxyPlot;

namespace OrleansLifetime.Reports.Figures;

/// <summary>The viewer chooses the font, so text is given the room that a wide one, DejaVu Sans, would take. Draws nothing.</summary>
internal sealed class TextMeasurer : RenderContextBase
{
    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (text ?? "").Sum(WidthInEms), fontSize * 1.15);

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin)
    {
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
    }

    public override void PushClip(OxyRect clippingRectangle)
    {
    }

    public override void PopClip()
    {
    }

    private static double WidthInEms(char letter) => letter switch
    {
        ' ' or 'i' or 'j' or 'l' or 'I' or '.' or ',' or '\'' => 0.32,
        'f' or 'r' or 't' or '(' or ')' or '-' or '/' => 0.41,
        'm' or 'M' or 'W' or '%' or >= '\u2E80' => 1,
        'w' or '=' or '+' or '×' or '\u2212' or (>= 'A' and <= 'Z') => 0.8,
        _ => 0.64,
    };
}
