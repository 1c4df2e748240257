using OpenTelemetry;
using OpenTelemetry.Metrics;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Telemetry;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

public sealed class StudyGaugesTests
{
    [Fact]
    public async Task Coverage_is_bounded_and_the_newest_study_still_shows_after_more_series_than_the_sdk_has_room_for()
    {
        using var scratch = new ScratchFolder();
        await using var silo = await EmbeddedSilo.Start(scratch.Root, StateAccess.Compute, workers: 1, services => services.UseEngine(study => new InventedEngine(study)));
        var exporter = new CoverageExporter();
        using var provider = Sdk.CreateMeterProviderBuilder().AddMeter(WorkMeter.Name).AddView(StudyGauges.MakeRoom).AddReader(new BaseExportingMetricReader(exporter)).Build();
        using var gauges = new StudyGauges(new StudySurvey(silo.Service), speaksForCluster: () => true);

        // 11 cells, 100 targets and 2 methods are more series than one scrape may have.
        var targets = string.Join(", ", Enumerable.Range(1, 98).Select(time => $"survival({time})"));
        for (var seed = 1; seed <= 7; seed++)
        {
            var study = await silo.Service.Submit(
                $$"""{ model: weibull, truth: { shape: 1, scale: 50 }, sampleSizes: { from: 10, to: 20 }, replicas: 1, intervals: [wald, log-wald], targets: [{{targets}}], seed: {{seed}} }""",
                Tools.Token);
            await silo.Service.UntilEnded(study.Id);
            await Waiting.Until($"study {seed} shows", () => provider.ForceFlush() && exporter.Studies.Contains(study.Id));
            Assert.Equal(Enumerable.Repeat(study.Id, StudySurvey.MaxCoverageSeries), exporter.Studies);
        }
    }

    private sealed class CoverageExporter : BaseExporter<Metric>
    {
        /// <summary>The study of each series in the last export.</summary>
        public List<string?> Studies { get; } = [];

        public override ExportResult Export(in Batch<Metric> batch)
        {
            Studies.Clear();
            foreach (var metric in batch)
            {
                foreach (var point in metric.GetMetricPoints())
                {
                    if (metric.Name == "lifetime.coverage.ratio")
                    {
                        Studies.Add(StudyOf(point.Tags));
                    }
                }
            }

            return ExportResult.Success;
        }

        private static string? StudyOf(ReadOnlyTagCollection tags)
        {
            foreach (var (key, value) in tags)
            {
                if (key == "study")
                {
                    return (string?)value;
                }
            }

            return null;
        }
    }
}
