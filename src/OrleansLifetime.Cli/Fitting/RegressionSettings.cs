using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models.Regressions;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>The covariates that fit and compare are asked to regress on.</summary>
internal sealed class RegressionSettings(ParseResult parsed)
{
    private static readonly Option<string[]> Regress = new("--regress")
    {
        Description = "Let covariates act on the time, the hazard or a parameter, as in 'time ~ arrhenius(temp) + batch'. Repeatable.",
        HelpName = "WHAT ~ TERMS",
    };

    private static readonly Option<bool> DropMissing = new("--drop-missing") { Description = "Leave out the rows in which a covariate is missing." };

    public List<RegressionFormula> Formulas { get; } = parsed.GetValue(Regress) is [_, ..] texts ? RegressionFormula.Parse(texts)
        : parsed.GetValue(DropMissing) ? throw new InputException($"{DropMissing.Name} is for the covariates of {Regress.Name}. Add that, or leave this out.")
        : [];

    public static IEnumerable<Option> Options => [Regress, DropMissing];

    /// <summary>The data, with the design of the regression if there is one.</summary>
    public (DataSet Data, Design? Design) Read(bool positiveTimes)
    {
        var data = DataOptions.Read(parsed, positiveTimes, RegressionFormula.ColumnsOf(Formulas), parsed.GetValue(DropMissing));
        var design = data.Groups[0].Data.Covariates is { } table ? new Design(Formulas, table) : null;
        FitSettings.Refuse(
            from each in data.Groups
            where each.Name is not null
            select design?.WhyIndistinct(design.Table, each.Data.Settings(), $" in the group '{each.Name}'"));

        return (data, design);
    }
}
