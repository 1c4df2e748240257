namespace OrleansLifetime.Contracts;

/// <summary>Why a request was not served. The values travel between releases, so they never change.</summary>
[GenerateSerializer, Alias("service-error")]
internal enum ServiceError
{
    BadInput = 0,
    NotFound = 1,

    /// <summary>The request is larger than the server takes.</summary>
    TooLarge = 2,

    /// <summary>The server holds as many studies as it takes.</summary>
    Full = 3,

    /// <summary>A silo or Redis did not answer. Asking again may work.</summary>
    Unavailable = 4,

    /// <summary>The state cannot be written, as on a full disk.</summary>
    Storage = 5,

    /// <summary>What is stored cannot be read.</summary>
    Damaged = 6,
    Unauthorised = 7,

    /// <summary>The computation itself threw.</summary>
    Fault = 8,
}

/// <summary>A refusal that reads the same from an embedded silo, an Orleans client and HTTP. The message gives a next step.</summary>
[GenerateSerializer, Alias("service-exception")]
internal sealed class ServiceException : Exception
{
    public ServiceException(ServiceError error, string message)
        : base(message) => Error = error;

    [Id(0)]
    public ServiceError Error { get; }

    public static ServiceException NoStudy(string id) => new(ServiceError.NotFound, $"There is no study {id}. 'lifetime study list' shows the ids.");
}
