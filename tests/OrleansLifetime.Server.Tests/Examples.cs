using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>The study that these tests run, and the engines that they run it on.</summary>
internal static class Examples
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Two cells.</summary>
    public static string StudyText(int replicas, int seed = 1) => $$"""
        name: test
        model: weibull
        truth: { shape: 1.5, scale: 2 }
        sampleSizes: [12, 25]
        replicas: {{replicas}}
        intervals: [percentile, double-percentile]
        bootstrap: { outer: 39, inner: 5 }
        seed: {{seed}}
        """;

    /// <summary>So many targets, for a study's list.</summary>
    public static string Survivals(int count) =>
        string.Join(", ", Enumerable.Range(1, count).Select(hundredths => $"survival({hundredths}e-2)"));

    public static Action<IServiceCollection> Invented(double[] secondsPerReplica, EngineLog? log = null, Action<CancellationToken>? beforeLastReplica = null) =>
        services => services.UseEngine(study => new PacedEngine(study, new InventedEngine(study), secondsPerReplica, log) { BeforeLastReplica = beforeLastReplica });

    /// <summary>Keeps a study from ending until the event is set.</summary>
    public static Action<CancellationToken> Await(ManualResetEventSlim release) => release.Wait;

    public static string BareCells(string text, ReplicaEngineFactory? create = null, int numericsVersion = NumericsVersion.Current)
    {
        var study = StudySpecification.Parse(text, "test");
        return JsonSerializer.Serialize(Engines.RunBare(study, create?.Invoke(study) ?? new InventedEngine(study), numericsVersion), ResultJson.Options);
    }

    public static async Task<string> Cells(this IStudyService service, string id) =>
        JsonSerializer.Serialize((await service.GetStudyResult(id, Token)).Cells, ResultJson.Options);

    /// <summary>Waits for the study, and gives its cells as JSON with every bit.</summary>
    public static async Task<string> FinalCells(this IStudyService service, string id)
    {
        var state = await service.UntilEnded(id);
        Assert.True(state.Status == StudyStatus.Completed, state.ToString());
        return await service.Cells(id);
    }

    public static async Task<string> Start(this IStudyService service, string text) => (await service.Submit(text, Token)).Id;

    public static async Task<string> Refused(ServiceError expected, Func<Task> call)
    {
        var error = await Assert.ThrowsAsync<ServiceException>(call);
        Assert.True(expected == error.Error, $"{error.Error}: {error.Message}");
        return error.Message;
    }
}
