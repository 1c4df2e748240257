using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Inference.Bootstrap;

/// <summary>Says where a bootstrap is known to mislead.</summary>
internal static class BootstrapWarnings
{
    // A fraction of a percent of refits moves a 2.5% limit little; more than this can.
    private const double NotableShare = 0.01;

    public static string? FewInner(IntervalOptions wanted) => wanted.Inner > 0 && wanted.Inner < wanted.FewestResamples
        ? $"With {NumberText.Count(wanted.Inner, "inner resample")} the double bootstrap cannot resolve a tail of {NumberText.Brief(wanted.Tail)}, "
            + $"so its limits drift to the extremes. Use at least {wanted.FewestResamples}, and 250 if you can."
        : null;

    /// <summary>Resampling within cells of m units shrinks a variance by the factor (m − 1) / m (Davison and Hinkley 1997, section 3.2).</summary>
    public static string? SmallCells(LifetimeData data)
    {
        const double AmpleCell = 10;
        return data.Summarise().Units / (data.Cells()?.Max() + 1.0) is < AmpleCell and { } size
            ? $"Cases are resampled within the cells of the design, which hold about {NumberText.Brief(size, 2)} units each, so the limits are too narrow. "
                + "Prefer the profile interval, or --resample parametric."
            : null;
    }

    /// <summary>A resample of all the units lacks a label of m of them with a chance of about exp(−m).</summary>
    public static string? RareLabel(Model model, LifetimeData data)
    {
        const int AmpleLabel = 6;
        if (model.Regression?.Design is not { } design || data.Cells() is not null)
        {
            return null;
        }

        var rare = from variable in design.Table.Variables.Index()
                   where design.IsCategory(variable.Index)
                   from label in data.Rows.ToArray().GroupBy(row => design.Table[row.Setting][variable.Index])
                   where label.Sum(row => (long)row.Count) < AmpleLabel
                   select $"{variable.Item.Name}={variable.Item.TextOf(label.Key)}";
        return rare.FirstOrDefault() is { } first
            ? $"So few units have {first} that some case resamples lack it, and their refits say nothing of its effect. Prefer the profile interval, or --resample parametric."
            : null;
    }

    public static IEnumerable<string> OfRefits(RefitTally refits, BootstrapOptions options)
    {
        if (refits.WithoutEstimate > NotableShare * refits.Refits)
        {
            yield return $"{NumberText.Part(refits.WithoutEstimate, refits.Refits, "refit")} had no estimate, as when a resample has too few failures or only a spike. "
                + "The limits rest on the others and may be too narrow; compare the profile interval of maximum likelihood.";
        }

        if (refits.Improved > NotableShare * refits.Audited)
        {
            yield return $"The audit found a better maximum for {NumberText.Part(refits.Improved, refits.Audited, "refit")} that it checked, so the limits may be off. "
                + (options.Refit == RefitMode.Seeded ? "Compare them with those of the swarm refit mode, or narrow the bounds." : "Use more particles, or narrow the bounds.");
        }
    }
}
