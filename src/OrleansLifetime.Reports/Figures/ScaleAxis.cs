using OxyPlot;
using OxyPlot.Axes;

namespace OrleansLifetime.Reports.Figures;

/// <summary>Draws a <see cref="Scale"/>. Series hold positions, so every kind of scale is a linear axis to the library.</summary>
internal sealed class ScaleAxis : LinearAxis
{
    private const double Margin = 0.04;
    private const int LettersAcross = 64;
    private readonly double[] positions;

    /// <param name="drawn">The least and greatest positions of what is drawn.</param>
    public ScaleAxis(Scale scale, AxisPosition side, (double Least, double Greatest) drawn)
    {
        (Minimum, Maximum) = Range(scale.Position(scale.From), scale.Position(scale.To), drawn);
        var slack = 1e-9 * (Maximum - Minimum);
        double[] ticks = [.. scale.Ticks(Minimum, Maximum).Distinct().Where(tick => scale.Position(tick) >= Minimum - slack && scale.Position(tick) <= Maximum + slack)];
        var labels = scale.Labels(ticks);
        var stride = side == AxisPosition.Bottom ? 1 + (labels.Length * (labels.Select(label => label.Length).DefaultIfEmpty().Max() + 1) / LettersAcross) : 1;
        positions = [.. ticks.Select(scale.Position)];
        LabelFormatter = position => Array.IndexOf(positions, position) is >= 0 and var at && at % stride == 0 ? Chart.Literal(labels[at]) : "";
        (Position, Title, TitleFontSize, AxisTitleDistance, ClipTitle) = (side, Chart.Literal(scale.Title), 14, 8, false);
        (MajorGridlineStyle, MajorGridlineColor, MajorTickSize, TicklineColor) = (LineStyle.Solid, OxyColor.FromRgb(234, 234, 234), 4, Pen.Data.Colour);
    }

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = (positions, positions, []);

    private static (double, double) Range(double from, double to, (double Least, double Greatest) drawn)
    {
        var (least, greatest) = drawn.Least <= drawn.Greatest ? drawn : (0, 1);
        (least, greatest) = (double.IsFinite(from) ? from : least, double.IsFinite(to) ? to : greatest);
        if (!(greatest - least > 1e-12 * Math.Abs(least)))
        {
            var half = least == 0 ? 1 : Math.Abs(least) / 10;
            return (double.IsFinite(from) ? least : least - half, least + half);
        }

        var margin = Margin * (greatest - least);
        return (double.IsFinite(from) ? from : least - margin, double.IsFinite(to) ? to : greatest + margin);
    }
}
