using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli.Models;

internal static class SampleCommand
{
    private const int MaxSize = 10_000_000, MaxTypesetSize = 100_000;
    private const string Column = "time";

    public static Command Create()
    {
        var size = new Option<long>("--size") { Description = "How many values to draw.", HelpName = "N", Required = true };
        var command = ModelOptions.DistributionCommand("sample", "Draws random values, as a column that 'lifetime fit' reads.", figures: false, size, CommonOptions.Seed);
        command.SetAction(parsed =>
        {
            var (law, count, format) = (ModelOptions.Distribution(parsed), parsed.GetValue(size), OutputOptions.TableFormatOf(parsed));
            var most = format is TableFormat.Markdown or TableFormat.Latex ? MaxTypesetSize : MaxSize;
            var values = count >= 1 && count <= most ? new double[count] : throw new InputException($"--size is {count}, but must be from 1 to {most} in this format.");
            var random = RandomKey.FromSeed(parsed.GetValue(CommonOptions.Seed)).With("sample").Open();
            law.Sample(ref random, values);
            Write(parsed, law, values, format);
        });
        return command.WithExamples("lifetime model sample weibull --param shape=1.5,scale=1000 --size 50 --seed 7 > sample.csv");
    }

    private static void Write(ParseResult parsed, Distribution law, double[] values, TableFormat? format)
    {
        if (format is TableFormat.Text or TableFormat.Csv)
        {
            using var output = OutputOptions.OpenStandardOutput();
            CsvTable.WriteRow(output, Column);
            Array.ForEach(values, value => CsvTable.WriteRow(output, Cell.Exact(value)));
            return;
        }

        var table = (format is null ? [] : values).Aggregate(new Table(law.ToString(), Column), (rows, value) => rows.Add(value));
        OutputOptions.Write(parsed, new(table.Title, [table]), new { Model = law.Model.Name, Values = values });
    }
}
