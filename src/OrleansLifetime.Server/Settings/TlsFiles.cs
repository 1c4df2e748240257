namespace OrleansLifetime.Server.Settings;

/// <summary>PEM files, as in a Kubernetes TLS secret: tls.crt, tls.key and ca.crt.</summary>
internal sealed record TlsFiles(string? Certificate = null, string? Key = null, string? Authority = null)
{
    public bool HasIdentity => Certificate is not null && Key is not null;

    public bool IsMutual => HasIdentity && Authority is not null;

    public bool IsEmpty => Certificate is null && Key is null && Authority is null;
}
