using OrleansLifetime.Contracts;

namespace OrleansLifetime.Server.Clients;

/// <summary>A service, and whatever must be closed after using it.</summary>
internal interface IStudyConnection : IAsyncDisposable
{
    IStudyService Service { get; }
}
