namespace OrleansLifetime.Reports.Tables;

internal enum TableFormat
{
    Text,
    Csv,
    Markdown,
    Latex,
}
