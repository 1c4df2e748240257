using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Requests;

namespace OrleansLifetime.Server.Dashboard;

/// <summary>What the lists of the fitting page offer, by the option's name.</summary>
internal sealed record Choices(string[] Model, string[] Interval, string[] Estimator, string[] Rank, string[] Unit)
{
    public static Choices Of()
    {
        var catalogue = ModelCatalogue.BuiltIn;
        var baselines = catalogue.Definitions.Where(part => !part.IsGenerator).Select(part => part.Name);
        return new Choices(
            [.. baselines.Concat(catalogue.Aliases.Select(alias => alias.Name)).Order(StringComparer.Ordinal)],
            WantedIntervals.MethodNames,
            EnumText.NamesOf<Estimator>(),
            ComparisonPlan.RankNames,
            [.. TimeUnit.All.Select(unit => unit.Name)]);
    }
}
