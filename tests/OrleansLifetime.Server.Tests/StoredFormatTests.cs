using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Storage;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

/// <summary>
/// Fixtures/format-1.db is a state file of release 0.1.0, with a completed and an interrupted study from <see cref="InventedEngine"/>.
/// Redis holds the same records. Never write it again: a new format gets a new file, and this one must go on working.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ScratchFolder state = new();

    public StoredFormatTests() => File.Copy(Repository.PathOf("tests/OrleansLifetime.Server.Tests/Fixtures/format-1.db"), Database);

    private string Database => state.PathOf("studies.db");

    public void Dispose() => state.Dispose();

    [Fact]
    public async Task The_first_format_is_read_and_resumed()
    {
        var log = new EngineLog();
        await using var silo = await EmbeddedSilo.Start(
            state.Root, StateAccess.Compute, workers: 1, Invented([0], log) + (services => services.AddSingleton(new WorkSettings { Workers = 1, NumericsVersion = 1 })));

        var studies = await silo.Service.List(10, Token);
        var (interrupted, completed) = (studies[0], studies[1]);
        Assert.Equal((StudyStatus.Completed, new Tally(10, 10)), (completed.Status, completed.Progress));
        Assert.InRange(interrupted.Progress.Done, 1, 39);

        var result = await silo.Service.GetStudyResult(completed.Id, Token);
        var engine = new InventedEngine(StudySpecification.Parse(StudyText(5), "test"));
        var rows = await silo.Service.ReadAllReplicas(result, Token).SelectMany(block => block).ToListAsync(Token);
        Assert.Equal(10, rows.Count);
        Assert.All(rows, row => Assert.Equal(engine.RunReplica(row.Cell, row.Replica, Token).Targets[1].Intervals, row.Targets[1].Intervals));
        Assert.Equal(rows.Take(5).Average(row => row.Targets[0].Estimate), result.Cells[0].Estimates[0].Mean!.Value, 1e-12);

        Assert.Equal(BareCells(StudyText(20), numericsVersion: 1), await silo.Service.FinalCells(interrupted.Id));
        Assert.Equal(40 - interrupted.Progress.Done, log.Replicas.Count);
    }

    [Fact]
    public async Task A_later_format_is_refused_by_name()
    {
        using (var storage = new SqliteGrainStorage(Database))
        {
            storage.Execute("PRAGMA user_version = 99");
        }

        Assert.Contains("has format 99", await Refused(ServiceError.Damaged, () => EmbeddedSilo.Start(state.Root, StateAccess.Read, workers: 1)));
    }
}
