namespace OrleansLifetime.Contracts;

/// <summary>
/// All that a client can ask, whether of an embedded silo, of a cluster through its gateways, or over HTTP.
/// Every call is safe to repeat, and fails only with <see cref="ServiceException"/> or by cancellation.
/// </summary>
internal interface IStudyService
{
    /// <param name="specification">A study file's text, YAML or JSON. It can name no other file.</param>
    Task<StudyState> Submit(string specification, CancellationToken cancellation);

    /// <summary>Every unfinished study, then the newest <paramref name="ended"/> others.</summary>
    Task<IReadOnlyList<StudyState>> List(int ended, CancellationToken cancellation);

    Task<StudyState> GetState(string id, CancellationToken cancellation);

    /// <summary>A page of the results so far.</summary>
    /// <param name="cursor">A new one, or the <see cref="ResultPage.Next"/> of the page before.</param>
    Task<ResultPage> ReadResults(string id, ResultCursor cursor, CancellationToken cancellation);

    /// <inheritdoc cref="IResultsGrain.Read"/>
    Task<ReplicaPage> ReadReplicas(string id, int cell, int from, CancellationToken cancellation);

    Task<StudyState> Cancel(string id, CancellationToken cancellation);

    Task Delete(string id, CancellationToken cancellation);

    Task<IReadOnlyList<SiloState>> GetSilos(CancellationToken cancellation);

    /// <summary>Runs part of a real data set's bootstrap.</summary>
    Task<BatchResult> RunBatch(JobUnit unit, CancellationToken cancellation);
}

/// <param name="Seconds">Time on a compute thread.</param>
internal sealed record BatchResult(byte[] Bytes, double Seconds);
