using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace OrleansLifetime.Reports.Figures;

/// <summary>One plot in the house style. Layers are drawn in the order added; those with a name appear in the legend.</summary>
internal sealed class Chart(Scale horizontal, Scale vertical)
{
    private const int Width = 520;
    private const int Height = 390;
    private const int LongestName = 64;

    private readonly List<Func<View, Series>> layers = [];
    private (double Least, double Greatest) across = (double.PositiveInfinity, double.NegativeInfinity);
    private (double Least, double Greatest) up = (double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>The line breaks at a point that is not a number.</summary>
    public Chart Line(string? name, IEnumerable<(double X, double Y)> points, Pen pen, bool markers = false)
    {
        var placed = Place(points);
        return Add(name, view => LineOf(placed.Select(view.Confine), pen, markers));
    }

    public Chart Points(string? name, IEnumerable<(double X, double Y)> points, Pen pen)
    {
        var placed = Place(points).FindAll(point => double.IsFinite(point.X) && double.IsFinite(point.Y));
        return Add(name, view =>
        {
            var series = new ScatterSeries { MarkerType = pen.Marker, MarkerSize = placed.Count > 150 ? 1.8 : 2.8, MarkerFill = OxyColor.FromAColor(200, pen.Colour) };
            series.Points.AddRange(placed.Select(view.Confine).Select(point => new ScatterPoint(point.X, point.Y)));
            return series;
        });
    }

    /// <summary>Separate strokes, such as error bars.</summary>
    public Chart Segments(string? name, IEnumerable<(double X0, double Y0, double X1, double Y1)> segments, Pen pen) =>
        Line(name, segments.SelectMany(segment => new[] { (segment.X0, segment.Y0), (segment.X1, segment.Y1), (double.NaN, double.NaN) }), pen.Solid);

    public Chart Band(string? name, IEnumerable<(double X, double Lower, double Upper)> points, Pen pen)
    {
        var known = points.Where(point => !double.IsNaN(point.Lower + point.X) && !double.IsNaN(point.Upper)).ToList();
        var (lower, upper) = (Place(known.Select(point => (point.X, point.Lower))), Place(known.Select(point => (point.X, point.Upper))));
        return known.Count < 2 ? this : Add(name, view =>
        {
            var series = new AreaSeries { Fill = OxyColor.FromAColor(45, pen.Colour), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0 };
            series.Points.AddRange(lower.Select(view.Confine));
            series.Points2.AddRange(upper.Select(view.Confine));
            return series;
        });
    }

    /// <summary>Filled rectangles, such as a histogram's bars.</summary>
    public Chart Boxes(string? name, IEnumerable<(double X0, double Y0, double X1, double Y1)> boxes, Pen pen)
    {
        var corners = boxes.Select(box => Place([(box.X0, box.Y0), (box.X1, box.Y1)])).ToList();
        return corners.Count == 0 ? this : Add(name, view =>
        {
            var series = new RectangleBarSeries
            {
                FillColor = OxyColor.FromAColor(40, pen.Colour),
                StrokeColor = OxyColor.FromAColor(150, pen.Colour),
                StrokeThickness = 0.8,
                LabelFormatString = null,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            foreach (var (from, to) in corners.Select(pair => (view.Confine(pair[0]), view.Confine(pair[1]))))
            {
                series.Items.Add(new RectangleBarItem(from.X, from.Y, to.X, to.Y));
            }

            return series;
        });
    }

    public Chart Verticals(string? name, IEnumerable<double> places, Pen pen) =>
        Line(name, places.Where(double.IsFinite).SelectMany(x => new[] { (x, double.NegativeInfinity), (x, double.PositiveInfinity), (double.NaN, double.NaN) }), pen);

    public Chart Horizontal(string? name, double y, Pen pen) => Line(name, [(double.NegativeInfinity, y), (double.PositiveInfinity, y)], pen);

    /// <param name="idPrefix">Keeps the ids of several figures on one page apart.</param>
    public string ToSvg(string description, string idPrefix)
    {
        var view = new View(new ScaleAxis(horizontal, AxisPosition.Bottom, across), new ScaleAxis(vertical, AxisPosition.Left, up));
        var model = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 12.5,
            Background = OxyColors.White,
            PlotAreaBorderColor = Pen.Data.Colour,
            Padding = new OxyThickness(8, 8, 14, 8),
            Axes = { view.Across, view.Up },
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 12.5,
            LegendSymbolLength = 26,
            LegendItemSpacing = 16,
            LegendLineSpacing = 3,
            LegendPadding = 2,
            LegendMargin = 4,
        });
        layers.ForEach(layer => model.Series.Add(layer(view)));

        var svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false, new TextMeasurer());
        return model.GetLastPlotException() is { } error
            ? throw new InvalidOperationException($"A figure could not be drawn: {error.Message}", error)
            : Finish(XElement.Parse(svg), description, idPrefix);
    }

    /// <summary>The library reads _{ and ^{ as the start of a subscript or superscript.</summary>
    public static string Literal(string text) => PlainText.OneLine(text).Replace("_{", "_ {").Replace("^{", "^ {");

    private static string Finish(XElement svg, string description, string idPrefix)
    {
        svg.SetAttributeValue("width", Width);
        svg.SetAttributeValue("height", Height);
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", PlainText.OneLine(description)));
        foreach (var attribute in svg.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{idPrefix}-clip");
        }

        // Many converters to PDF ignore dominant-baseline, but all honour an offset.
        foreach (var baseline in svg.Descendants().Attributes("dominant-baseline").ToList())
        {
            baseline.Parent!.SetAttributeValue("dy", baseline.Value switch { "hanging" => "0.85em", "middle" => "0.35em", _ => "-0.2em" });
            baseline.Remove();
        }

        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    private static LineSeries LineOf(IEnumerable<DataPoint> points, Pen pen, bool markers)
    {
        var series = new LineSeries
        {
            Color = pen.Colour,
            StrokeThickness = pen.Thickness,
            Dashes = pen.Dashes?.Select(length => length * pen.Thickness).ToArray(),
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            MarkerType = markers ? pen.Marker : MarkerType.None,
            MarkerFill = pen.Colour,
            MarkerSize = 3.5,
        };
        series.Points.AddRange(points);
        return series;
    }

    private Chart Add(string? name, Func<View, Series> draw)
    {
        layers.Add(view =>
        {
            var series = draw(view);
            series.Title = name is null ? null : Literal(name.Length > LongestName ? string.Concat(name.EnumerateRunes().Take(LongestName - 3)) + "..." : name);
            return series;
        });
        return this;
    }

    private List<DataPoint> Place(IEnumerable<(double X, double Y)> points)
    {
        static double Position(Scale scale, double value, ref (double Least, double Greatest) seen)
        {
            var position = double.IsInfinity(value) ? value : scale.Position(value);
            seen = double.IsFinite(position) ? (Math.Min(seen.Least, position), Math.Max(seen.Greatest, position)) : seen;
            return position;
        }

        return [.. points.Select(point => new DataPoint(Position(horizontal, point.X, ref across), Position(vertical, point.Y, ref up)))];
    }

    private sealed record View(ScaleAxis Across, ScaleAxis Up)
    {
        /// <summary>Brings infinite and far-off points to just outside the frame, where they are clipped.</summary>
        public DataPoint Confine(DataPoint point) => new(Confine(point.X, Across), Confine(point.Y, Up));

        private static double Confine(double position, Axis axis) => Math.Clamp(position, (2 * axis.Minimum) - axis.Maximum, (2 * axis.Maximum) - axis.Minimum);
    }
}
