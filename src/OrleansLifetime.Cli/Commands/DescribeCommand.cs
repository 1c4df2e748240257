using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Reports.Data;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Cli.Commands;

internal static class DescribeCommand
{
    public static Command Create()
    {
        var command = new Command("describe", "Summarises data without a model: moments, the survival curve, and the hazard shape that the TTT curve suggests.");
        var table = new Option<string>("--table") { Description = "Print this table alone, in full." }.AcceptOnlyFromAmong(DescriptionTables.Names);
        command.Options.Add(table);
        DataOptions.AddTo(command);
        OutputOptions.AddTo(command, figures: true);
        command.SetAction(parsed =>
        {
            var request = DataOptions.Fill(new DataRequest(DataOptions.Source(parsed)), parsed);
            var data = request.Data.Read(request.ToReadOptions());
            data.Echo.ToList().ForEach(Messages.Note);
            var groups = data.Groups.Select(group => new Description(group)).ToList();
            var report = DescriptionTables.Of(data, groups, parsed.GetValue(table)) with { Figures = () => DataFigures.Of(groups) };
            OutputOptions.Write(parsed, report, DescriptionJson.Of(data, groups));
        });
        return command.WithExamples(
            "lifetime describe examples/data/aarset.csv --report aarset.html",
            "lifetime describe fans.xlsx --time hours --status event --failed 1 --table survival --format csv");
    }
}
