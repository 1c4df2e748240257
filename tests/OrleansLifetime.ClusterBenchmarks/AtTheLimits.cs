using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Studies;
using static OrleansLifetime.ClusterBenchmarks.Workloads;
using Request = System.Func<OrleansLifetime.ClusterBenchmarks.SmallCluster.Client, System.Threading.Tasks.Task>;

namespace OrleansLifetime.ClusterBenchmarks;

/// <summary>
/// The largest request of each kind that a heap of 768 MB accepts, beside one of a tenth its size and one just past
/// it.
/// </summary>
internal static class AtTheLimits
{
    private const string Exponential = "model: exponential, truth: { rate: 1 }";
    private const string Weibull = "model: weibull, truth: { shape: 1.5, scale: 2 }";

    public static Task Cells()
    {
        static string Wide(int cells, int targets = 100, string methods = "wald") =>
            Text(Exponential, $"sampleSizes: 2..{1 + cells}, replicas: 1, intervals: [{methods}]", Targets(targets));

        Request[] past = [Study(Wide(1, targets: 101)), Study(Wide(6667, methods: "wald, log-wald"))];
        return Compare("cells of 100 targets and a method", StudyLimits.Cells, cells => Study(Wide(cells)), past);
    }

    public static async Task Samples()
    {
        static string Large(int units) => Text(Weibull, $"sampleSizes: {units}, replicas: 8, intervals: [profile]");

        var resampled = Largest(Resampled);
        await Compare("units in a sample that is resampled", resampled, units => Study(Resampled(units)));
        await Compare("rows of a remote bootstrap", resampled, RemoteFit);
        await Compare("units in a sample", StudyLimits.SampleSize, units => Study(Large(units)));
    }

    public static async Task Resamples()
    {
        static string Bootstrap(int outer, int inner, int targets) => Text(
            Exponential,
            $"sampleSizes: 10, replicas: 1, intervals: [{(inner > 0 ? "double-" : "")}percentile], level: 0.5",
            $"bootstrap: {{ outer: {outer}, inner: {inner} }}",
            Targets(targets));
        static string Wide(int outer) => Bootstrap(outer, 0, StudyLimits.Targets);

        await Compare("outer resamples of 100 targets", Largest(Wide), outer => Study(Wide(outer)));
        await Compare("outer resamples", BootstrapOptions.MaxResamples, outer => Study(Bootstrap(outer, 0, 1)));
        await Compare("inner resamples", BootstrapOptions.MaxResamples, inner => Study(Bootstrap(3, inner, 1)));
    }

    public static async Task Texts()
    {
        var methods = string.Join(", ", IntervalMethod.All.Except([IntervalMethod.CalibratedProfile]).Select(method => method.Name));
        var text = Text(
            $"model: mine, truth: {{ a: 1 }}, sampleSizes: 10, replicas: 2, intervals: [{methods}]",
            "bootstrap: { outer: 39, inner: 39 }",
            Targets(100),
            $"define: {{ name: mine, parameters: {{ a: positive }}, survival: '{LongestFormula()}' }}");
        var padded = text.PadRight(EntryGrain.MaxSpecificationLength);
        var measured = await SmallCluster.Measure(
            Study(padded), Study(padded + " "), Study(text.Replace("exp(", "exp((", StringComparison.Ordinal)));
        Show("All methods but calibrated-profile for 100 targets, the longest and deepest formula, and a text of 1 MB", $"{measured}");
    }

    private static string Text(params string[] entries) => $"{{ {string.Join(", ", entries)} }}";

    private static string Resampled(int units) =>
        Text(Weibull, $"sampleSizes: {units}, replicas: 1, intervals: [percentile]", "bootstrap: { outer: 39 }");

    private static Request Study(string text) => client => client.Run(text);

    /// <summary>The parameter is the first.</summary>
    private static string Targets(int count) =>
        $"targets: [{string.Join(", ", Enumerable.Range(1, count - 1).Select(time => $"survival({time}e-2)"))}]";

    private static string LongestFormula()
    {
        const int Brackets = 37, Length = 1000;
        var (start, end) = ($"exp({new string('(', Brackets)}-a*x", new string(')', Brackets + 1));
        var terms = string.Concat(
            Enumerable.Range(101, (Length - start.Length - end.Length) / 10).Select(power => $"-x^1.{power}/9"));
        return (start + terms).PadRight(Length - end.Length, '9') + end;
    }

    /// <summary>The largest size at which a silo admits the study.</summary>
    private static int Largest(Func<int, string> study)
    {
        using var memory = new MemoryPlan(new WorkSettings { MemoryBytes = SmallCluster.Heap });
        var (fits, fails) = (100, 1_000_000);
        while (fails - fits > 1)
        {
            var middle = (fits + fails) / 2;
            (fits, fails) = RoughMemory.OfReplicas(Parse(study(middle)))[0].Total <= memory.LargestUnit
                ? (middle, fails)
                : (fits, middle);
        }

        return fits;
    }

    private static Request RemoteFit(int rows)
    {
        var study = Parse(Resampled(rows));
        var request = new StudyEngine(study).Fit(0, 0, 1, CancellationToken.None).Single().Request with { Design = null };
        var bootstrap = request.BootstrapOf(new Analyser(null, CancellationToken.None).Fit(request))!;
        return client => RemoteBatches.Run(client.Service, request, bootstrap, null, CancellationToken.None);
    }

    private static async Task Compare(string what, int limit, Func<int, Request> request, params Request[] alsoRefused)
    {
        var tenth = await SmallCluster.Measure(request(limit / 10));
        var whole = await SmallCluster.Measure(request(limit), [request(limit + 1), .. alsoRefused]);
        Show($"{NumberText.Count(limit)} {what}", $"{whole}", $"a tenth: {tenth}");
    }
}
