using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public sealed class RegressionStudyTests
{
    private const string Design = """
        model: exponential
        regress: hazard ~ dose + arm
        truth: { rate: 1, "hazard:dose": 0.5, "hazard:arm=new": -1 }
        sampleSizes: 40
        replicas: 200

        """;

    private const string Levels = "covariates: { dose: [0, 2], arm: [old, new] }\n";
    private const string Drawn = "covariates: { dose: { model: normal, parameters: { mean: 1, sd: 1 } }, arm: [old, new] }\n";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Under any independent censoring, a unit's failures less its cumulative hazard have mean zero.</summary>
    [Theory]
    [InlineData(Levels, 0)]
    [InlineData(Drawn + "censoring: { scheme: type1, share: 0.3 }", 0.3)]
    [InlineData(Levels + "censoring: { scheme: type2, failures: 30 }", 0.25)]
    [InlineData(Drawn + "censoring: { scheme: progressive, share: 0.5 }", 0.5)]
    [InlineData(Levels + "censoring: { scheme: random, share: 0.4 }", 0.4)]
    public void Each_unit_is_drawn_from_its_own_law(string rest, double censored)
    {
        var units = EngineOf(Design + rest).Fit(0, 0, 200, Cancellation)
            .SelectMany(each => each.Fit.Data.Rows.ToArray().Select(row => (Row: row, Values: each.Fit.Data.Covariates![row.Setting].ToArray())))
            .ToList();
        Assert.Equal(censored, units.Average(unit => unit.Row.Kind == ObservationKind.Exact ? 0 : 1), 0.025);
        foreach (var arm in units.GroupBy(unit => (unit.Values[0] > 1, unit.Values[1])))
        {
            var expected = arm.Sum(unit => unit.Row.Left * Math.Exp((0.5 * unit.Values[0]) - unit.Values[1]));
            Assert.Equal(expected, arm.Count(unit => unit.Row.Kind == ObservationKind.Exact), 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(Levels + "bootstrap: { outer: 39 }")]
    [InlineData(Drawn + "bootstrap: { outer: 39, resample: parametric }")]
    public void Replicas_do_not_depend_on_how_the_work_is_cut_or_the_study_is_stored(string rest)
    {
        var engine = EngineOf(Design + "intervals: [percentile]\nat: { dose: 1, arm: new }\n" + rest);
        var stored = EngineOf(engine.Study.CanonicalJson);
        byte[][] batches = [stored.RunBatch(0, 3, 0, 10, Cancellation).Bytes, stored.RunBatch(0, 3, 10, 39, Cancellation).Bytes];
        Assert.Equal(engine.Study.Id, stored.Study.Id);
        Assert.Equal(ReplicaResult.ToBytes([engine.RunReplicas(0, 0, 5, Cancellation)[3]]), ReplicaResult.ToBytes([stored.Finish(0, 3, batches, Cancellation)]));
        Assert.Equal(Math.Log(2) * Math.Exp(0.5), engine.Study.TrueValues(0)[^1], 1e-12);
    }

    [Theory]
    [InlineData("", "regress and covariates go together")]
    [InlineData("covariates: { dose: [0, 2] }", "arm is missing")]
    [InlineData("covariates: { dose: [0, 2], arm: [old, new], age: [1, 2] }", "age is given twice, or is in no term")]
    [InlineData(Levels + "targets: [mean]", "needs the covariates at which it is wanted")]
    [InlineData(Levels + "at: { dose: 1, arm: other }", "a value that does not occur")]
    [InlineData(Levels + "estimator: mps", "cannot fit a regression")]
    public void A_design_that_cannot_run_is_refused(string rest, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => EngineOf(Design + rest)).Message);

    private static StudyEngine EngineOf(string text) => new(StudySpecification.Parse(text, "study"));
}
