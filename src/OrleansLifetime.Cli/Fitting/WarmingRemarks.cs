using OrleansLifetime.Cli.Output;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>In a process that has just started, a second core compiles the model while the data are read.</summary>
internal class WarmingRemarks : Remarks
{
    public override void Expect(Model model, FitOptions options)
    {
        WarmUp.Start(() => Fitter.Compile(model, options));
        WarmUp.Start(() => WarmUp.Search(model.Parameters.Count - options.Fixed.Count));
    }
}

/// <summary>Prints each remark at once, and keeps none.</summary>
internal sealed class PrintedRemarks : WarmingRemarks
{
    public override void Note(string sentence) => Messages.Note(sentence);

    public override void Warn(string sentence) => Messages.Warning(sentence);
}
