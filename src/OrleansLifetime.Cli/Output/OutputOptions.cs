using System.CommandLine;
using System.Text;
using System.Text.Json;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Output;

/// <summary>--format, --report and --plots, and writing a command's result as they ask.</summary>
internal static class OutputOptions
{
    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "How to print the results.",
        DefaultValueFactory = _ => "table",
    }.AcceptOnlyFromAmong(TableWriter.FormatNames);

    private static readonly Option<string> ReportFile = new("--report")
    {
        Description = "Also write one self-contained HTML file with the tables, figures and warnings.",
        HelpName = "FILE.html",
        Validators = { FigureFiles.CheckReportFile },
    };

    private static readonly Option<string> PlotFolder = new("--plots")
    {
        Description = "Also write each figure as an SVG file in this folder.",
        HelpName = "DIR",
        Validators = { FigureFiles.CheckPlotFolder },
    };

    /// <summary>Adds --format, and with <paramref name="figures"/> also --report and --plots.</summary>
    public static void AddTo(Command command, bool figures = false)
    {
        command.Options.Add(Format);
        if (figures)
        {
            command.Options.Add(ReportFile);
            command.Options.Add(PlotFolder);
        }
    }

    /// <summary>The format of tables, or null when JSON is asked for.</summary>
    public static TableFormat? TableFormatOf(ParseResult parsed) => TableWriter.FormatNamed(parsed.GetRequiredValue(Format));

    public static bool WantsFigures(ParseResult parsed) => parsed.GetValue(ReportFile) is not null || parsed.GetValue(PlotFolder) is not null;

    /// <summary>Prints the tables or the JSON, then the warnings, then writes the files asked for.</summary>
    /// <param name="json">An object for <see cref="ResultJson.Options"/>.</param>
    public static void Write(ParseResult parsed, Report report, object json)
    {
        var format = TableFormatOf(parsed);
        using (var output = OpenStandardOutput())
        {
            if (format is null)
            {
                JsonSerializer.Serialize(output.BaseStream, json, ResultJson.Options);
                output.WriteLine();
            }
            else
            {
                TableWriter.Write(output, report.Tables, format.Value);
            }
        }

        if (format == TableFormat.Csv)
        {
            report.Tables.SelectMany(table => table.Notes).Distinct().ToList().ForEach(Messages.Note);
        }

        foreach (var warning in report.Warnings)
        {
            Messages.Warning(warning);
        }

        if (WantsFigures(parsed))
        {
            FigureFiles.Write(report, parsed.GetValue(ReportFile), parsed.GetValue(PlotFolder));
        }
    }

    /// <summary>Buffered UTF-8, for output too long to hold in a table.</summary>
    public static StreamWriter OpenStandardOutput() => new(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 14);
}
