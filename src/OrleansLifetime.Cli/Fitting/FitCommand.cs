using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Fitting;

internal static class FitCommand
{
    private static readonly Option<string> ModelOption = new("--model")
    {
        Description = "The model, such as weibull, nhg or geometric(gamma). 'lifetime model list' names them all.",
        HelpName = "MODEL",
        Required = true,
    };

    private static readonly Option<string[]> Bounds = new("--bounds") { Description = "Keep a parameter within these bounds. Repeatable; never required.", HelpName = "NAME=LO:HI" };
    private static readonly Option<string[]> Fix = new("--fix") { Description = "Hold a parameter at this value. Repeatable.", HelpName = "NAME=V" };
    private static readonly Option<string> Table = FitSettings.Table(FitTables.Names);

    public static Command Create()
    {
        var command = new Command("fit", "Fits one model to data, with confidence intervals. It needs no starting values.") { ModelOption, Bounds, Fix };
        IntervalSettings.AddTo(command);
        FitSettings.AddTo(command, Table);
        command.SetAction((parsed, cancellation) => Task.FromResult(FitSettings.Run(parsed, Read(parsed), Table, cancellation)));
        return command.WithExamples(
            "lifetime fit examples/data/carbon-fibres.csv --model weibull --target b10",
            "lifetime fit examples/data/reactor-pumps.csv --model nhg --bounds alpha=0.01:50,lambda=0.001:50,p=-50:0.999 --interval percentile,double-percentile",
            "lifetime fit examples/data/capacitors.csv --model weibull --regress \"time ~ arrhenius(temp) + log(volts)\" --target b10 --at temp=60,volts=16",
            "lifetime fit fans.csv --model lognormal --status event --failed 1 --target \"survival(8000)\" --side lower");
    }

    public static FitRequest Read(ParseResult parsed) => IntervalSettings.Fill(new FitRequest(DataOptions.Source(parsed), parsed.GetRequiredValue(ModelOption)), parsed) with
    {
        Bounds = OptionText.NamedRanges(parsed.All(Bounds), Bounds.Name),
        Fix = parsed.NamedNumbers(Fix),
    };
}
