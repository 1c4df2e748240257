using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>How a study censors its samples: a scheme, and either a share of the units or that scheme's own setting.</summary>
internal sealed record StudyCensoring(CensoringScheme Scheme)
{
    private const string Example = "{ scheme: type1, share: 0.3 }";

    // Half a failure rounds up, even where the share is not exact in binary.
    private const double Half = 0.5 + 1e-9;

    public double? Share { get; init; }

    public double? Time { get; init; }

    public int? Failures { get; init; }

    public int[]? Withdrawals { get; init; }

    /// <summary>The law of the censoring times.</summary>
    public TrueModel? Law { get; init; }

    public static StudyCensoring Read(YamlValue node, ModelCatalogue catalogue, Model truth, IReadOnlyList<int> sampleSizes)
    {
        var all = node.Fields(Example, "scheme", "share", "time", "failures", "withdrawals", "model", "parameters");
        var scheme = node.Require(all, "scheme", Example).Choice<CensoringScheme>();
        string[] own = scheme switch
        {
            CensoringScheme.Type1 => ["time"],
            CensoringScheme.Type2 => ["failures"],
            CensoringScheme.Progressive => ["withdrawals"],
            CensoringScheme.Random => ["model", "parameters"],
        };
        var fields = node.Fields(Example, ["scheme", "share", .. own]);
        if (fields.ContainsKey("share") == own.Any(fields.ContainsKey))
        {
            throw node.Error($"{EnumText.NameOf(scheme)} censoring takes either share (of the units, censored) or {string.Join(" with ", own)}. Give exactly one.");
        }

        var censoring = new StudyCensoring(scheme);
        return fields.TryGetValue("share", out var share) ? censoring with { Share = ReadShare(share, scheme, sampleSizes) } : scheme switch
        {
            CensoringScheme.Type1 => censoring with { Time = ReadTime(fields["time"], truth) },
            CensoringScheme.Type2 => censoring with { Failures = (int)fields["failures"].Integer(1, sampleSizes.Min()) },
            CensoringScheme.Progressive => censoring with { Withdrawals = ReadWithdrawals(fields["withdrawals"], sampleSizes) },
            CensoringScheme.Random => censoring with { Law = ReadLaw(node, fields, catalogue, truth) },
        };
    }

    public SamplingPlan PlanFor(int units, Distribution truth) => Scheme switch
    {
        CensoringScheme.Type1 => new FixedEndPlan(units, Time ?? truth.Quantile(1 - Share!.Value)),
        CensoringScheme.Type2 => ProgressivePlan.Type2(units, Failures ?? FailuresOf(units, Share!.Value)),
        CensoringScheme.Progressive => Withdrawals is null ? ProgressivePlan.Even(units, FailuresOf(units, Share!.Value)) : new ProgressivePlan(Withdrawals),
        CensoringScheme.Random => Law is null ? RandomCensoringPlan.WithShare(units, truth, Share!.Value) : new RandomCensoringPlan(units, Law.Distribution),
    };

    /// <summary>The survivors that leave at one failure share a row.</summary>
    public int MostRows(int units) => Scheme switch
    {
        CensoringScheme.Type1 or CensoringScheme.Random => units,
        CensoringScheme.Type2 => Math.Min(units, 1 + (Failures ?? FailuresOf(units, Share!.Value))),
        CensoringScheme.Progressive => Math.Min(units, 2 * (Withdrawals?.Length ?? FailuresOf(units, Share!.Value))),
    };

    private static int FailuresOf(int units, double share) => (int)Math.Floor((units * (1 - share)) + Half);

    private static double ReadShare(YamlValue node, CensoringScheme scheme, IReadOnlyList<int> sampleSizes)
    {
        var share = node.Fraction("0.3");
        return scheme is CensoringScheme.Type2 or CensoringScheme.Progressive && FailuresOf(sampleSizes.Min(), share) < 1
            ? throw node.Error($"this leaves no failure in a sample of {sampleSizes.Min()}. Censor a smaller share, or take larger samples.")
            : share;
    }

    private static double ReadTime(YamlValue node, Model truth) => node.Number() is var time && (time > 0 || truth.Support != Support.Positive)
        ? time
        : throw node.Error($"no unit can fail by {NumberText.Exact(time)}. Give a positive time for the end of the test.");

    private static int[] ReadWithdrawals(YamlValue node, IReadOnlyList<int> sampleSizes)
    {
        int[] withdrawals = [.. node.Items.Select(item => (int)item.Integer(0, StudyLimits.SampleSize))];
        var units = withdrawals.Sum(withdrawn => withdrawn + 1L);
        return sampleSizes.FirstOrDefault(size => size != units) is > 0 and var other
            ? throw node.Error($"{NumberText.Count(withdrawals.Length, "failure")} and their withdrawals make {NumberText.Count(units, "unit")}, but a sample has {other}. Make them agree, or give share.")
            : withdrawals;
    }

    private static TrueModel ReadLaw(YamlValue node, IReadOnlyDictionary<string, YamlValue> fields, ModelCatalogue catalogue, Model truth)
    {
        const string LawExample = "{ scheme: random, model: exponential, parameters: { rate: 0.5 } }";
        var name = node.Require(fields, "model", LawExample);
        var model = name.Model(catalogue);
        var givesNegatives = truth.Support == Support.Positive && model.Support != Support.Positive;
        var law = givesNegatives && !model.HasEnds ? null : TrueModel.Read(node.Require(fields, "parameters", LawExample), model);
        if (law is null || (givesNegatives && law.Distribution.Minimum < 0))
        {
            throw name.Error($"{model.Name} gives negative censoring times. Choose a model of positive times.");
        }

        return model.IsDefective && truth.IsDefective
            ? throw name.Error($"{model.Name} may never censor a unit that never fails. Choose a model that is not defective.")
            : law;
    }
}
