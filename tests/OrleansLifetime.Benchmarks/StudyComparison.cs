using System.Globalization;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Benchmarks;

/// <summary>
/// Studies other than the case double bootstrap. Our time is the console's on one worker, less that of one replica: it
/// includes drawing, errors, storing and folding. The peers only fit the first of the same samples.
/// </summary>
internal static class StudyComparison
{
    private const int PeerSamples = 400, PeerReplicas = 8, PeerOuter = 5;
    private const int StartsForOwnFit = 8;

    private static readonly Workload Weibull = new("weibull-50", "weibull", "weibull", 50, [("shape", 1.5, 0.05, 50), ("scale", 2, 0.01, 100)]);

    private static readonly (string Name, Workload Workload, string Settings, int Replicas)[] Studies =
    [
        ("weibull-one-fit", Weibull, "intervals: []", 1_000_000),
        ("nhg-one-fit", Workload.Nhg[1], "intervals: []", 150_000),
        ("nhg-single", Workload.Nhg[1], "intervals: [percentile]\nbootstrap: { outer: 499 }", 4000),
        ("nhg-parametric-double", Workload.Nhg[1], "intervals: [double-percentile]\nbootstrap: { outer: 199, inner: 100, resample: parametric }", 60),
        ("users-nhg-one-fit", Workload.Nhg[1] with { ModelName = "plain-nhg" }, "intervals: []", 150_000),
    ];

    public static void Run(string[] names)
    {
        var (assembly, folder, contest) = (Measure.BuildConsole(), Directory.CreateTempSubdirectory("lifetime-"), new Contest());
        var memory = new Table("Our runs", "workload", "replicas", "peak MB");
        try
        {
            foreach (var (name, workload, settings, replicas) in Studies.Where(study => names.Length == 0 || names.Contains(study.Name)))
            {
                Console.Error.WriteLine($"{name}...");
                var study = StudySpecification.Parse(TextOf(workload, settings, replicas), name, definitions: [(Workload.UsersFormulas, "formulas")]);
                var file = Path.Combine(folder.FullName, "study.json");
                File.WriteAllText(file, study.CanonicalJson);
                string[] run = [assembly, "study", "run", file, "--workers=1", $"--state={Path.Combine(folder.FullName, name)}"];
                var (startUp, whole) = (Measure.RunConsole([.. run, "--replicas=1"]), Measure.RunConsole(run));

                var microseconds = 1e6 * (whole.CpuSeconds - startUp.CpuSeconds) / (study.TotalFits - study.FitsPerReplica);
                contest.Add(name, workload, [.. ProblemsOf(study)], microseconds, study.Outer == 0 ? StartsForOwnFit : 1);
                memory.Add(name, replicas, whole.PeakMegabytes);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        contest.Print();
        Measure.Print(memory);
    }

    private static string TextOf(Workload workload, string settings, int replicas) => string.Create(CultureInfo.InvariantCulture, $$"""
        model: {{workload.ModelName}}
        truth: { {{string.Join(", ", workload.Parameters.Select(each => $"{each.Name}: {each.Truth}"))}} }
        bounds: { {{string.Join(", ", workload.Parameters.Select(each => $"{each.Name}: [{each.Lower}, {each.Upper}]"))}} }
        sampleSizes: [{{workload.Size}}]
        replicas: {{replicas}}
        {{settings}}
        """);

    /// <summary>The peers start a replica's own fit at the truth, and a refit at its parent's estimate.</summary>
    private static IEnumerable<Problem> ProblemsOf(StudySpecification study)
    {
        var replicas = new StudyEngine(study).Fit(0, 0, study.Outer == 0 ? PeerSamples : PeerReplicas, CancellationToken.None);
        double[] truth = [.. study.Settings[0].Distribution.Parameters];
        return replicas.SelectMany(each => study.Outer == 0
            ? [Problem.Whole(each.Fit.Space, each.Fit.Data, truth, each.Fit.Parameters)]
            : FirstRefits(each.Request, each.Fit));
    }

    private static List<Problem> FirstRefits(AnalysisRequest request, FitResult fit)
    {
        var (problems, cases, parent) = (new List<Problem>(), new List<Refit>(), fit.Parameters);
        var outer = request.Intervals.Inner == 0 ? PeerSamples / PeerReplicas : PeerOuter;
        void Keep(int _, int? inner, ResampleLevel level, int index)
        {
            var estimates = level.Block.ParametersOf(index);
            if (level.Block.KeepsCounts)
            {
                cases.Add(new Refit(IsOuter: true, level.Block.Counts(index).ToArray(), estimates));
            }
            else if (!(inner + 1 >= PeerSamples / PeerReplicas / outer))
            {
                problems.Add(Problem.Whole(fit.Space, level.Samples[index], inner is null ? fit.Parameters : parent, estimates));
                parent = inner is null ? estimates : parent;
            }
        }

        request.BootstrapOf(fit)!.Refit(0, outer, Keep, CancellationToken.None);
        return cases.Count > 0 ? [Problem.Of(fit, cases)] : problems;
    }
}
