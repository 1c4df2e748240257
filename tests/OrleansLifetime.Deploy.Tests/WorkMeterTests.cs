using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Deploy.Tests;

public sealed class WorkMeterTests
{
    [Fact]
    public async Task A_unit_that_throws_twice_is_two_retries_and_one_replica()
    {
        using var scratch = new ScratchFolder();
        await using var owner = new ServiceCollection().AddMetrics().BuildServiceProvider();
        var (meters, tries) = (owner.GetRequiredService<IMeterFactory>(), 0);
        void ThrowTwice(CancellationToken cancellation) => ArgumentOutOfRangeException.ThrowIfLessThan(++tries, 3);

        await using var silo = await EmbeddedSilo.Start(scratch.Root, StateAccess.Compute, workers: 1, services => services
            .AddSingleton(meters)
            .UseEngine(study => new PacedEngine(study, new InventedEngine(study), [0]) { BeforeLastReplica = ThrowTwice }));
        var study = await silo.Service.Submit("{ model: exponential, truth: { rate: 1 }, sampleSizes: [10], replicas: 1, intervals: [wald] }", Tools.Token);
        Assert.Equal(StudyStatus.Completed, (await silo.Service.UntilEnded(study.Id)).Status);

        var counts = new Dictionary<(string Name, object? Label), long>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument is ObservableCounter<long>)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, count, labels, _) => counts[(instrument.Name, labels.IsEmpty ? null : labels[0].Value)] = count);
        listener.Start();
        listener.RecordObservableInstruments();
        Assert.Equal((2, 0, 1), (counts[("lifetime.unit.retries", "error")], counts[("lifetime.unit.retries", "lost")], counts[("lifetime.replicas", null)]));
    }
}
