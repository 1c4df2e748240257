using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;
using OrleansLifetime.Numerics;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Clients;

/// <summary>
/// Asks for a job's batches. A long job goes by its name, and its text only to a silo that lacks it, one at a time.
/// </summary>
internal sealed class JobSender : IDisposable
{
    // Up to this length the text costs less than a second round trip.
    private const int LongestAlwaysSent = 64 << 10;

    private readonly SemaphoreSlim sending = new(1);
    private readonly IStudyService service;
    private readonly string text;
    private readonly JobName name;

    public JobSender(IStudyService service, string text)
    {
        Limits.CheckJobLength(text.Length, JobUnit.MaxLength);
        (this.service, this.text, name) = (service, text, new JobName(WorkId.Of(text), text.Length));
    }

    public string JobId => name.Id;

    public async Task<BatchResult> Run(int from, int to, CancellationToken cancellation)
    {
        var whole = new JobUnit(text, NumericsVersion.Current, from, to);
        var brief = text.Length > LongestAlwaysSent ? whole with { Job = "", Name = name } : whole;
        while (true)
        {
            if (await TryRun(brief, cancellation) is { } result)
            {
                return result;
            }

            // Whoever had to wait asks by name again, since the text has just been sent.
            var isFirst = sending.CurrentCount > 0;
            await sending.WaitAsync(cancellation);
            try
            {
                if (isFirst && await TryRun(whole, cancellation) is { } withText)
                {
                    return withText;
                }
            }
            finally
            {
                sending.Release();
            }
        }
    }

    public void Dispose() => sending.Dispose();

    /// <returns>Null if the silo does not have the job.</returns>
    private async Task<BatchResult?> TryRun(JobUnit unit, CancellationToken cancellation)
    {
        try
        {
            return await service.RunBatch(unit, cancellation);
        }
        catch (ServiceException error) when (error.Error == ServiceError.NotFound)
        {
            return null;
        }
    }
}
