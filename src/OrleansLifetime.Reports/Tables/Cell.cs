using System.Globalization;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Tables;

/// <summary>Text, a number or nothing. Numbers are rounded for people and keep every digit in CSV.</summary>
internal readonly record struct Cell
{
    private const int DefaultDigits = 5;

    private Cell(string display, double? value) => (Display, Value) = (display, value);

    /// <summary>What people read; null when the cell is empty.</summary>
    public string? Display { get; }

    /// <summary>The unrounded number; null for text and empty cells.</summary>
    public double? Value { get; }

    public bool IsAnnotated { get; private init; }

    public static Cell Empty => default;

    public static implicit operator Cell(string? text) => text is null ? Empty : new Cell(text, null);

    public static implicit operator Cell(long count) => new(count.ToString(CultureInfo.InvariantCulture), count);

    public static implicit operator Cell(double value) => Number(value);

    public static implicit operator Cell(double? value) => Number(value);

    /// <summary>A number to so many significant digits; null and NaN give an empty cell.</summary>
    public static Cell Number(double? value, int digits = DefaultDigits) =>
        value is { } number && !double.IsNaN(number) ? new Cell(NumberText.Significant(number, digits), number) : Empty;

    /// <summary>A number to so many decimals, for columns that are compared by their differences, such as AIC.</summary>
    public static Cell Fixed(double? value, int decimals) =>
        value is { } number && !double.IsNaN(number) ? new Cell(NumberText.Fixed(number, decimals), number) : Empty;

    /// <summary>People read the text, and CSV has the number alone.</summary>
    public static Cell Annotated(double value, string text) => new(text, value) { IsAnnotated = true };

    /// <summary>A number as the user would have typed it, such as a true parameter or a level.</summary>
    public static Cell Exact(double value) => double.IsNaN(value) ? Empty : new Cell(NumberText.Exact(value), value);
}
