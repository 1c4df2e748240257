using System.CommandLine;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Contracts;
using OrleansLifetime.Numerics;
using OrleansLifetime.Reports;
using OrleansLifetime.Reports.Studies;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Server.Api;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Cli.Studies;

/// <summary>The <c>study</c> commands that look at studies or end them.</summary>
internal static class StudyQueries
{
    public static Task List(ParseResult parsed, CancellationToken cancellation) => Destination.Use(
        parsed,
        StateAccess.Read,
        async service => StudyOutput.WriteList(parsed, await service.List(parsed.GetValue(StudyCommand.All) ? int.MaxValue : StudyApi.DefaultEndedListed, cancellation)),
        cancellation);

    public static Task Status(ParseResult parsed, CancellationToken cancellation) =>
        WithStudy(parsed, StateAccess.Read, async (service, id) => StudyOutput.WriteState(parsed, await service.GetState(id, cancellation)), cancellation);

    public static Task Results(ParseResult parsed, CancellationToken cancellation) =>
        WithStudy(parsed, StateAccess.Read, (service, id) => StudyOutput.WriteResults(parsed, service, id, cancellation), cancellation);

    public static Task Cancel(ParseResult parsed, CancellationToken cancellation) =>
        WithStudy(parsed, StateAccess.Edit, async (service, id) => StudyOutput.WriteState(parsed, await service.Cancel(id, cancellation)), cancellation);

    public static Task Delete(ParseResult parsed, CancellationToken cancellation) => WithStudy(
        parsed,
        StateAccess.Edit,
        async (service, id) =>
        {
            await service.Delete(id, cancellation);
            OutputOptions.Write(parsed, new Report("Study", [new Table("Study", "id", "status").Add(id, "deleted")]), new { id, status = "deleted" });
        },
        cancellation);

    public static Task Replay(ParseResult parsed, CancellationToken cancellation) => WithStudy(
        parsed,
        StateAccess.Read,
        async (service, id) =>
        {
            var result = await service.GetFirstPage(id, cancellation);
            if (result.NumericsVersion != NumericsVersion.Current)
            {
                throw new InputException(
                    $"Study {id} has numerics version {result.NumericsVersion} and this program {NumericsVersion.Current}, so a replay could differ. Use release {result.Version}.");
            }

            var (study, cell, replica) = (result.ParseSpecification(), parsed.GetValue(StudyCommand.Cell), parsed.GetValue(StudyCommand.Replica));
            var names = study.Arms.Select(arm => EnumText.NameOf(arm.FitOptions.Estimator)).ToList();
            var name = parsed.GetValue(StudyCommand.Estimator) ?? names[0];
            var chosen = names.Contains(name)
                ? study.Arms[names.IndexOf(name)]
                : throw new InputException($"Study {id} has no estimator '{name}'. It has {string.Join(", ", names)}.");
            var replay = new ReplicaReplay(chosen, cell, replica, new StudyEngine(chosen).Replay(cell, replica, cancellation));
            OutputOptions.Write(parsed, StudyTables.Of(replay), replay);
        },
        cancellation);

    private static Task WithStudy(ParseResult parsed, StateAccess access, Func<IStudyService, string, Task> action, CancellationToken cancellation) =>
        Destination.Use(parsed, access, service => action(service, parsed.GetRequiredValue(StudyCommand.Id)), cancellation);
}
