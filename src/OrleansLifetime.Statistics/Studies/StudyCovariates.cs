using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>One covariate of a study: levels that the units take in turn, or a law from which each sample draws anew.</summary>
/// <param name="Levels">Numbers, or places among the labels. One that is repeated gets more of the units.</param>
internal sealed record StudyCovariate(Covariate Variable, double[] Levels, TrueModel? Law);

/// <summary>The covariates of a study's units. Several lists of levels are crossed, and the first changes fastest.</summary>
internal sealed class StudyCovariates
{
    private const int MostCells = 4096;

    // So many units stand for a design with drawn covariates.
    private const int ReferenceUnits = 1024;

    private static readonly RandomKey ReferenceKey = RandomKey.FromSeed(0).With("reference design");

    private readonly int cells;
    private readonly UnitLaws reference;

    private StudyCovariates(StudyCovariate[] all, int cells, IReadOnlyList<RegressionFormula> formulas)
    {
        (All, this.cells) = (all, cells);
        reference = Units(AreDrawn ? Math.Max(cells, ReferenceUnits) : cells, ReferenceKey);
        Design = new Design(formulas, reference.Table);
    }

    public IReadOnlyList<StudyCovariate> All { get; }

    public Design Design { get; }

    private bool AreDrawn => All.Any(each => each.Law is not null);

    /// <summary>Null for a study without a regression.</summary>
    public static StudyCovariates? Read(YamlValue? regress, YamlValue? node, ModelCatalogue catalogue)
    {
        const string Example = "{ temp: [150, 170, 190], age: { model: normal, parameters: { mean: 60, sd: 10 } } }";
        if (regress is null || node is null || regress.Items.Count == 0)
        {
            return (regress ?? node) is not { } alone ? null
                : throw alone.Error("regress and covariates go together, as in regress: time ~ stress, with covariates: { stress: [1, 2, 3] }.");
        }

        var formulas = regress.Blame(() => RegressionFormula.Parse(regress.Items.Select(item => item.Text())));
        var (wanted, entries) = (RegressionFormula.ColumnsOf(formulas), node.Entries(Example));
        bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);
        bool IsAmiss(string name) => entries.Count(other => Same(other.Key.Text(), name)) > 1 || !wanted.Exists(column => Same(column.Name, name));
        if (entries.Select(entry => entry.Key).FirstOrDefault(key => IsAmiss(key.Text())) is { } key)
        {
            throw key.Error($"{key.Text()} is given twice, or is in no term of regress. Remove it, or add its term.");
        }

        if (wanted.Find(column => !entries.Any(entry => Same(column.Name, entry.Key.Text()))) is { } missing)
        {
            throw node.Error($"{missing.Name} is missing. Give its levels or its law, as in {Example}.");
        }

        StudyCovariate[] all = [.. entries.Select(entry => ReadOne(entry.Key.Text(), entry.Value, catalogue))];
        if (Array.Find(all, each => each.Law is not null && formulas.SelectMany(formula => formula.Terms).SelectMany(term => term)
            .Any(predictor => predictor.IsFactor && Same(predictor.Names.Values.First(), each.Variable.Name))) is { } drawn)
        {
            throw node.Error($"{drawn.Variable.Name} is drawn from a law, so it cannot be a factor. Give its levels.");
        }

        var cells = all.Aggregate(1.0, (product, each) => product * Math.Max(1, each.Levels.Length));
        return cells <= MostCells
            ? regress.Blame(() => new StudyCovariates(all, (int)cells, formulas))
            : throw node.Error($"the levels cross to more than {MostCells} cells. Use fewer, or draw a covariate from a law.");
    }

    /// <exception cref="InputException">So few units do not reach enough of the design to tell the coefficients apart.</exception>
    public void RequireEnough(int size, YamlValue node)
    {
        // The error of a log scale at η = 0 is about the column's distance in spreads over √n, and its refits must stay within doubles.
        const double FurthestOrigin = 40;
        if (Math.Abs(Design.Remotest.Centre) / Design.Remotest.Spread > FurthestOrigin * Math.Sqrt(size))
        {
            throw node.Error($"samples of {size} say next to nothing of the law where {Design.Remotest.Label} is zero. {Design.AdviceOnOrigin}");
        }

        if (size < Math.Max(cells, Design.MostColumns + 1) && Units(size, ReferenceKey) is var units
            && Design.WhyIndistinct(units.Table, units.Settings, $" in a sample of {size}") is { } why)
        {
            throw node.Error(why);
        }
    }

    public SamplingPlan PlanFor(int size, Distribution truth, StudyCensoring? censoring)
    {
        var ending = censoring switch
        {
            null => new Ending(),
            { Scheme: CensoringScheme.Type1 } => new Ending { Time = censoring.Time ?? TimeOutlivedBy(censoring.Share!.Value, size, truth) },
            { Law: { } law } => new Ending { Law = law.Distribution },
            { Scheme: CensoringScheme.Random, Share: { } share } => new Ending { Law = truth, HazardRatio = share / (1 - share) },
            _ => new Ending { Withdrawals = ((ProgressivePlan)censoring.PlanFor(size, truth)).Withdrawals },
        };
        return new RegressionPlan(Units(size, ReferenceKey), ending) { Redraw = AreDrawn ? key => Units(size, key) : null };
    }

    /// <summary>The time that this share of all the units outlives, on average; infinite if more than that never fail.</summary>
    public double TimeOutlivedBy(double share, int size, Distribution truth)
    {
        const double Furthest = 690;
        var (units, axis) = (AreDrawn || size > MostCells ? reference : Units(size, ReferenceKey), truth.Model.Support);
        bool IsOutlived(double position) => units.Evaluate(ModelFunction.LogSurvival, truth, SupportAxis.TimeAt(axis, position)).Average(Portable.Exp) > share;
        return IsOutlived(Furthest) ? double.PositiveInfinity : SupportAxis.TimeAt(axis, Bisection.Boundary(-Furthest, Furthest, IsOutlived));
    }

    private static StudyCovariate ReadOne(string name, YamlValue node, ModelCatalogue catalogue)
    {
        const string Example = "{ model: normal, parameters: { mean: 60, sd: 10 } }";
        if (node.IsMapping)
        {
            var fields = node.Fields(Example, "model", "parameters");
            var law = TrueModel.Read(node.Require(fields, "parameters", Example), node.Require(fields, "model", Example).Model(catalogue));
            return law.Distribution.ShareNeverFailing > 0 ? throw node.Error("a defective law gives infinite values. Choose another.") : new(new(name), [], law);
        }

        string[] texts = [.. node.Items.Select(item => item.Text().Trim())];
        List<string> labels = [.. texts.Distinct(StringComparer.OrdinalIgnoreCase)];
        return labels.Count < 2 ? throw node.Error("give at least two levels, as in [150, 170, 190] or [old, new].")
            : 2 * texts.Count(text => !double.IsNaN(YamlValue.ParseNumber(text))) > texts.Length ? new(new(name), [.. node.Items.Select(item => item.Number())], null)
            : new(new(name, labels), [.. texts.Select(text => (double)labels.FindIndex(label => label.Equals(text, StringComparison.OrdinalIgnoreCase)))], null);
    }

    private UnitLaws Units(int size, RandomKey key)
    {
        var (count, width, period) = (AreDrawn ? size : Math.Min(size, cells), All.Count, 1);
        var (values, column) = (new double[count * width], new double[count]);
        foreach (var (variable, (_, levels, law)) in All.Index())
        {
            var random = key.With(variable).Open();
            law?.Distribution.Sample(ref random, column);
            for (var unit = 0; unit < count; unit++)
            {
                values[(unit * width) + variable] = law is null ? levels[unit / period % levels.Length] : column[unit];
            }

            period *= Math.Max(1, levels.Length);
        }

        return new(new Covariates([.. All.Select(each => each.Variable)], values), [.. Enumerable.Range(0, size).Select(unit => unit % count)]);
    }
}
