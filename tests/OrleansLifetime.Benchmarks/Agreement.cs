using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Estimation.Refitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Reading;
using OrleansLifetime.Statistics.Sampling;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Benchmarks;

/// <summary>How often a bootstrap's refit, or a study's replica, stops below what the full search finds for the same sample.</summary>
internal static class Agreement
{
    private const int Samples = 200;

    private static readonly RandomKey Key = RandomKey.FromSeed(1);

    // Each box is a lower and an upper bound for every parameter in turn.
    private static readonly (string Model, string Data, double[] Box)[] Cases =
    [
        ("nhg", "reactor-pumps", [-50, 0.999, 0.01, 50, 0.001, 50]),
        ("ew", "reactor-pumps", [0.01, 50, 0.05, 25, 0.04, 25]),
        ("enh", "carbon-fibres", [0.01, 50, 0.01, 50, 0.001, 50]),
        ("geometric(weibull)", "glass-fibres", [-50, 0.999, 0.05, 25, 0.04, 25]),
        ("gmw", "glass-fibres", [0.01, 50, 1e-6, 50, 0.01, 20, 1e-4, 10]),
        ("nmw", "glass-fibres", [0.001, 10, 0.001, 10, 0.01, 10, 0.01, 10]),
        ("kww", "reactor-pumps", [0.01, 50, 0.01, 50, 0.05, 25, 0.04, 25]),
    ];

    public static void Run()
    {
        var table = new Table($"Misses in {Samples} samples", "model", "data", "box", "refits", "milliseconds each", "replicas", "milliseconds each");
        foreach (var ((name, file, box), boxed) in from each in Cases from boxed in (bool[])[true, false] select (each, boxed))
        {
            var model = ModelCatalogue.BuiltIn.Resolve(name);
            var data = DataReader.Read(Repository.PathOf($"examples/data/{file}.csv"), new ReadOptions()).Groups[0].Data;
            var bounds = model.Parameters.Zip(box.Chunk(2)).Where(_ => boxed).ToDictionary(each => each.First.Name, each => (each.Second[0], each.Second[1]));
            var fit = Fitter.Fit(model, data, new FitOptions { Bounds = bounds });
            table.Add([name, file, boxed ? "yes" : "no", .. Refits(fit), .. Replicas(fit)]);
        }

        Measure.Print(table);
    }

    private static Cell[] Refits(FitResult fit)
    {
        var counts = fit.Data.Counts();
        var block = new RefitBlock { Precise = true };
        double Seconds(double auditShare)
        {
            var refitter = Refitter.Create(fit, new RefitOptions(RefitMode.Seeded, 999, Nested: false) { AuditShare = auditShare }, Key);
            refitter.Draw(counts, Key.Range(0, 1), block);
            return Measure.CpuSeconds(() => refitter.Draw(counts, Key.Range(0, Samples), block));
        }

        var seconds = Seconds(auditShare: 0);
        Seconds(auditShare: 1);
        return [Cell.Fixed(block.Improved, 0), Cell.Fixed(1000 * seconds / Samples, 2)];
    }

    /// <summary>Samples of the data's size from the fitted law, as a study of many replicas fits them. Its survey is not timed.</summary>
    private static Cell[] Replicas(FitResult fit)
    {
        var design = new PilotDesign(new FixedEndPlan(fit.Data.Rows.Length), fit.Distribution);
        var samples = Array.ConvertAll(Key.Range(0, Samples), key => design.Plan.Draw(design.Law, key));
        var seeds = CellSeeds.Survey(fit.Model, fit.Options with { Effort = SearchEffort.Quick }, design, searchesSaved: long.MaxValue, Key, CancellationToken.None);
        FitResult[] quick = [];
        var seconds = Measure.CpuSeconds(() => quick = seeds is null
            ? Array.ConvertAll(samples, sample => Fitter.Refit(fit, sample, SearchEffort.Quick))
            : new ReplicaFitter(seeds, design.Plan.Rows).Fit(samples, CancellationToken.None));
        var misses = quick.Count(each => Fitter.Refit(fit, each.Data, SearchEffort.Thorough).LogLikelihood > each.LogLikelihood + Tolerances.Miss);
        return [Cell.Fixed(misses, 0), Cell.Fixed(1000 * seconds / Samples, 2)];
    }
}
