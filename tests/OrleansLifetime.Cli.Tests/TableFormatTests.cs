using System.Diagnostics;
using OrleansLifetime.Reports.Tables;

namespace OrleansLifetime.Cli.Tests;

public sealed class TableFormatTests
{
    private static readonly Table Sample = new Table("Fits", "model", "k", "rate").Add("a_b, c|d", 2, 1.234567e-8).Add("=1+1", 10, Cell.Empty).Add("x", 0, double.PositiveInfinity);

    [Fact]
    public void Text_is_aligned() => Assert.Equal(
        """
        Fits
        model      k       rate
        --------  --  ---------
        a_b, c|d   2  1.2346e-8
        =1+1      10
        x          0        inf

        """,
        TableWriter.Render([Sample], TableFormat.Text));

    [Fact]
    public void Csv_keeps_every_digit_and_runs_no_formula() =>
        Assert.Equal("model,k,rate\n\"a_b, c|d\",2,1.234567e-8\n'=1+1,10,\nx,0,inf\n", TableWriter.Render([Sample], TableFormat.Csv));

    [Fact]
    public void Markdown_escapes_what_would_break_a_row() => Assert.Contains(@"| a\_b, c\|d |  2 | 1.2346e-8 |", TableWriter.Render([Sample], TableFormat.Markdown));

    [Fact]
    public void Latex_sets_numbers_as_mathematics() => Assert.Matches(@"a\\_b, c\$\|\$d & +\$2\$ & \$1\.2346 \\times 10\^\{-8\}\$ \\\\", TableWriter.Render([Sample], TableFormat.Latex));

    [Fact]
    public void Text_cannot_command_the_terminal() => Assert.DoesNotContain('\e', TableWriter.Render([new Table("\e[2J", "\e[31m").Add("\e]0;")], TableFormat.Text));

    [Theory]
    [InlineData(2.5, "2.5000")]
    [InlineData(99999.7, "100000")]
    [InlineData(123456.7, "123457")]
    [InlineData(8721314000, "8.7213e9")]
    [InlineData(-0.00012345678, "-0.00012346")]
    [InlineData(double.NaN, null)]
    public void Numbers_show_five_digits(double value, string? shown) => Assert.Equal(shown, Cell.Number(value).Display);

    [Fact]
    public void Latex_compiles_with_booktabs_alone_whatever_the_text()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, "pdflatex"))), "pdflatex is not installed.");
        var table = new Table(@"50% of $x_1^2$ \undefined{", "[text]", "n");
        foreach (var letters in Enumerable.Range(1, 0x400).Select(code => (char)code).Concat("–—−≤≥∞→ℓ‘’“”…€漢").Chunk(10))
        {
            table.Add(new string(letters), -1e-300);
        }

        table.Add("*starred", double.NegativeInfinity).Add(" [bracketed] 😀").Notes.Add("a & b # c");
        using var scratch = new ScratchFolder();
        scratch.Write("tables.tex", $"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{TableWriter.Render([table, Sample], TableFormat.Latex)}\\end{{document}}\n");

        using var latex = Process.Start(new ProcessStartInfo("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "tables.tex"]) { WorkingDirectory = scratch.Root, RedirectStandardOutput = true })!;
        var log = latex.StandardOutput.ReadToEnd();
        latex.WaitForExit();

        Assert.True(latex.ExitCode == 0, log[Math.Max(0, log.Length - 800)..]);
    }
}
