using System.Text;
using Orleans.Concurrency;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

[GrainType("entry"), StatelessWorker(1), Reentrant]
internal sealed class EntryGrain(
    SiloRoster roster, ReplicaEngineFactory createEngine, MemoryPlan memory, WorkSettings settings)
    : Grain, IEntryGrain, IDisposable
{
    public const int MaxSpecificationLength = 1 << 20;

    // Every silo parses this form, and every page of results carries it.
    private const int MaxWrittenOutLength = 2 * MaxSpecificationLength;

    private readonly Dictionary<Worksite, int> batchesAt = [];

    // Reading the longest text takes about 100 MB. A second reader lets short studies pass a slow one.
    private readonly SemaphoreSlim readers = new(2);

    public async Task<StudyState> Submit(string specification)
    {
        var (id, definition) = await Read(specification);
        return await GrainFactory.GetGrain<IStudyGrain>(id).Submit(definition);
    }

    public async Task<UnitReport> RunBatch(JobUnit unit)
    {
        unit = Named(unit);
        if (roster.Capable(unit.NumericsVersion) is [] or [_])
        {
            await roster.Meet();
        }

        var site = roster.Capable(unit.NumericsVersion).MinBy(site => (batchesAt.GetValueOrDefault(site) + 0.5) / site.Workers)
            ?? throw new ServiceException(ServiceError.Unavailable, $"No silo has workers with numerics version {unit.NumericsVersion}.");
        var batch = GrainFactory.GetGrain<IBootstrapBatchGrain>(
            $"{unit.Name!.Id}/{unit.NumericsVersion}/{unit.From}-{unit.To}");
        batchesAt[site] = batchesAt.GetValueOrDefault(site) + 1;
        try
        {
            while (true)
            {
                if (await site.Place(() => batch.RunJob(unit)) is { Outcome: not UnitOutcome.Pending } report)
                {
                    return report;
                }

                unit = unit with { Job = "" };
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

    public void Dispose() => readers.Dispose();

    /// <summary>A name is trusted only to find a job, never to keep one.</summary>
    private JobUnit Named(JobUnit unit)
    {
        Limits.CheckJobLength(Math.Max(unit.Job.Length, unit.Name?.Length ?? 0), memory.LongestText);
        return unit is { Job.Length: 0, Name: { } name }
            ? unit with { Name = name with { Id = StudyIds.Checked(name.Id) } }
            : unit with { Name = new JobName(WorkId.Of(unit.Job), unit.Job.Length) };
    }

    private async Task<(string Id, StudyDefinition Definition)> Read(string text)
    {
        if (Encoding.UTF8.GetByteCount(text) > MaxSpecificationLength)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                $"A study's text may have at most {NumberText.Count(MaxSpecificationLength, "byte")}.");
        }

        await readers.WaitAsync();
        try
        {
            return await Task.Run(() => Define(text));
        }
        finally
        {
            readers.Release();
        }
    }

    private (string Id, StudyDefinition Definition) Define(string text)
    {
        var study = StudySpecification.Parse(text, "the study", admit: Admit);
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
            CostlyReplicas = study.CostlyReplicas,
            RoughCostlySeconds = study.CostlyReplicas == 0 ? null : [.. study.Cells.Select(cell => RoughCost.OfReplica(study, cell.Index, replica: 0))],
            Targets = study.TargetNames.Count * study.Arms.Count,
            Methods = study.Methods.Count,
            RoughBytes = Array.ConvertAll(RoughMemory.OfReplicas(study), needed => needed.Total),
        });
    }

    private void Admit(StudySpecification study)
    {
        Limits.Check("study", (double)study.TotalReplicas * study.FitsPerReplica, settings.MaxFits, "fit", "--max-fits");
        Limits.Check("study", study.TotalReplicas, settings.MaxReplicas, "replica", "--max-replicas");
        if (settings.RefusesLargeUnits)
        {
            if (study.CanonicalJson.Length > MaxWrittenOutLength)
            {
                throw new ServiceException(
                    ServiceError.TooLarge,
                    $"With its aliases and fixed values written out, "
                    + $"a study may have {Limits.Megabytes(MaxWrittenOutLength)}. "
                    + "Use fewer settings.");
            }

            Limits.Check("A replica", RoughMemory.OfReplicas(study).MaxBy(needed => needed.Total), memory.LargestUnit);
        }
    }
}
