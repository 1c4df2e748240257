using System.CommandLine.Parsing;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Reports.Figures;
using OrleansLifetime.Reports.Html;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Output;

/// <summary>Writes --report and --plots. Their paths are checked first, so that a slip does not cost a long run.</summary>
internal static class FigureFiles
{
    public static void CheckReportFile(OptionResult result)
    {
        if (result.Tokens is not [{ Value: var path }])
        {
            return;
        }

        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm") || Directory.Exists(path))
        {
            result.AddError($"--report needs the name of a file that ends in .html, but got '{path}'.");
        }
        else
        {
            CheckFolder(result, Path.GetDirectoryName(Path.GetFullPath(path)));
        }
    }

    public static void CheckPlotFolder(OptionResult result)
    {
        if (result.Tokens is [{ Value: var path }])
        {
            CheckFolder(result, path.Length > 0 ? Path.GetFullPath(path) : null);
        }
    }

    public static void Write(Report report, string? reportFile, string? plotFolder)
    {
        var figures = Drawing.Of(report.Figures?.Invoke() ?? []);
        try
        {
            if (plotFolder is not null)
            {
                Directory.CreateDirectory(plotFolder);
                figures.ForEach(figure => File.WriteAllText(Path.Combine(plotFolder, figure.Name), figure.Svg));
                Messages.Note(figures.Count > 0 ? $"Wrote {NumberText.Count(figures.Count, "figure")} to {plotFolder}." : "This result has no figures.");
            }

            if (reportFile is not null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(reportFile))!);
                File.WriteAllText(reportFile, HtmlReport.Render(report, figures, CommandLineText.Of(Environment.GetCommandLineArgs()[1..])));
                Messages.Note($"Wrote {reportFile}.");
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The figures could not be saved: {error.Message} Give --report or --plots another place.", error);
        }
    }

    private static void CheckFolder(OptionResult result, string? folder)
    {
        while (folder is not null && !Path.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder);
        }

        if (!Directory.Exists(folder))
        {
            result.AddError($"{result.Option.Name} cannot write there: '{folder}' is not a folder.");
        }
    }
}
