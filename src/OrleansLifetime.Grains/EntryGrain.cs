using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

[GrainType("entry"), StatelessWorker(1), Reentrant]
internal sealed class EntryGrain(SiloRoster roster, ReplicaEngineFactory createEngine, WorkSettings settings) : Grain, IEntryGrain
{
    public const int MaxSpecificationLength = 1 << 20;

    private readonly Dictionary<Worksite, int> batchesAt = [];

    public async Task<StudyState> Submit(string specification)
    {
        var (id, definition) = await Task.Run(() => Define(specification));
        return await GrainFactory.GetGrain<IStudyGrain>(id).Submit(definition);
    }

    public async Task<UnitReport> RunBatch(JobUnit unit)
    {
        if (roster.Capable(unit.NumericsVersion) is [] or [_])
        {
            await roster.Meet();
        }

        var site = roster.Capable(unit.NumericsVersion).MinBy(site => (batchesAt.GetValueOrDefault(site) + 0.5) / site.Workers)
            ?? throw new ServiceException(ServiceError.Unavailable, $"No silo has workers with numerics version {unit.NumericsVersion}.");
        var batch = GrainFactory.GetGrain<IBootstrapBatchGrain>($"{WorkId.Of(unit.Job)}/{unit.NumericsVersion}/{unit.From}-{unit.To}");
        batchesAt[site] = batchesAt.GetValueOrDefault(site) + 1;
        try
        {
            while (true)
            {
                if (await site.Place(() => batch.RunJob(unit)) is { Outcome: not UnitOutcome.Pending } report)
                {
                    return report;
                }
            }
        }
        finally
        {
            if (--batchesAt[site] == 0)
            {
                batchesAt.Remove(site);
            }
        }
    }

    public Task<SiloState[]> GetSilos() => roster.DescribeAll();

    private (string Id, StudyDefinition Definition) Define(string text)
    {
        if (text.Length > MaxSpecificationLength)
        {
            throw new ServiceException(ServiceError.TooLarge, $"A study's text may have at most {NumberText.Count(MaxSpecificationLength, "character")}.");
        }

        try
        {
            var study = StudySpecification.Parse(text, "the study");
            Limits.Check("study", (double)study.TotalReplicas * study.FitsPerReplica, settings.MaxFits, "fit", "--max-fits");
            Limits.Check("study", study.TotalReplicas, settings.MaxReplicas, "replica", "--max-replicas");
            var engine = createEngine(study);
            return (study.Id, new StudyDefinition
            {
                Name = study.Name,
                Specification = study.CanonicalJson,
                NumericsVersion = settings.NumericsVersion,
                Replicas = study.Replicas,
                Outer = study.Outer,
                FitsPerReplica = study.FitsPerReplica,
                RoughSeconds = [.. study.Cells.Select(cell => engine.RoughSecondsPerReplica(cell.Index))],
            });
        }
        catch (InputException error)
        {
            throw new ServiceException(ServiceError.BadInput, error.Message);
        }
    }
}
