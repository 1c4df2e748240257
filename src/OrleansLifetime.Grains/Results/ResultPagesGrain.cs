using Orleans.Concurrency;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.Grains.Results;

[GrainType("result-pages"), StatelessWorker(1), Reentrant]
internal sealed class ResultPagesGrain(ResultTree tree) : Grain, IResultPagesGrain
{
    public Task<ResultPage> Read(string study, ResultCursor cursor) =>
        Task.Run(() => tree.Read(StudyIds.Checked(study), cursor));
}
