using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Security;

/// <summary>This program's certificate and the authority that it trusts. Renewed files are read again, with no restart.</summary>
internal sealed class Certificates
{
    private readonly TlsFiles files;
    private Loaded loaded;

    /// <exception cref="InputException">A file is missing or holds no usable PEM.</exception>
    public Certificates(TlsFiles files)
    {
        this.files = files;
        loaded = Load(ReadFiles());
    }

    /// <summary>The certificate with its key and any intermediates; null if there is none.</summary>
    public SslStreamCertificateContext? Identity => Refresh().Identity;

    /// <summary>Trusts the given authority and no other; null if there is none, which means the system's.</summary>
    public X509ChainPolicy? Trust()
    {
        if (Refresh().Authorities is not { } authorities)
        {
            return null;
        }

        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck, DisableCertificateDownloads = true };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    /// <summary>Each end must show a certificate from the authority. Names are not compared: silos are called by passing addresses.</summary>
    public void RequireOfBothEnds(TlsOptions options)
    {
        options.LocalCertificate = Identity!.TargetCertificate;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (_, _, errors) => (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) == SslPolicyErrors.None;
        options.OnAuthenticateAsServer = (_, handshake) =>
        {
            var ssl = (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions;
            (ssl.ServerCertificate, ssl.ServerCertificateSelectionCallback) = (null, null);
            (ssl.ServerCertificateContext, ssl.CertificateChainPolicy) = (Identity, Trust());
        };
        options.OnAuthenticateAsClient = (_, handshake) =>
        {
            var ssl = (SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions;
            (ssl.ClientCertificates, ssl.LocalCertificateSelectionCallback) = (null, null);
            (ssl.TargetHost, ssl.ClientCertificateContext, ssl.CertificateChainPolicy) = ("lifetime", Identity, Trust());
        };
    }

    /// <summary>Finds at start-up what would otherwise show only as peers that hang up.</summary>
    public void CheckForMutualTls(bool asServer)
    {
        var (identity, policy) = (Identity!, Trust()!);
        policy.ExtraStore.AddRange(identity.IntermediateCertificates.ToArray());
        policy.ApplicationPolicy.Add(new Oid("1.3.6.1.5.5.7.3.2"));
        if (asServer)
        {
            policy.ApplicationPolicy.Add(new Oid("1.3.6.1.5.5.7.3.1"));
        }

        using var chain = new X509Chain { ChainPolicy = policy };
        if (!chain.Build(identity.TargetCertificate))
        {
            throw new InputException(
                $"{files.Certificate} would be refused by its peers: {chain.ChainStatus.FirstOrDefault().StatusInformation.Trim().TrimEnd('.')}. "
                + $"It must be in date, signed by {files.Authority}, and for {(asServer ? "both server and " : "")}client authentication.");
        }
    }

    private static X509Certificate2Collection ParseCertificates(string path, string pem)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(pem);
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw new InputException($"{path} holds no certificate. It must be PEM, with a line BEGIN CERTIFICATE.");
    }

    private static string? ReadFile(string? path) => path is null ? null : TextFile.Read(path);

    private Pems ReadFiles() => new(ReadFile(files.Certificate), ReadFile(files.Key), ReadFile(files.Authority));

    private Loaded Refresh()
    {
        try
        {
            if (ReadFiles() is var pems && pems != loaded.Pems)
            {
                loaded = Load(pems);
            }
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // A renewal is half written. The old files serve until the next connection.
        }

        return loaded;
    }

    private Loaded Load(Pems pems) => new(
        pems,
        files.HasIdentity ? LoadIdentity(pems.Certificate!, pems.Key!) : null,
        pems.Authority is null ? null : ParseCertificates(files.Authority!, pems.Authority));

    private SslStreamCertificateContext LoadIdentity(string certificatePem, string keyPem)
    {
        var chain = ParseCertificates(files.Certificate!, certificatePem);
        try
        {
            // Windows' TLS cannot use a key that came straight from PEM.
            using var paired = X509Certificate2.CreateFromPem(certificatePem, keyPem);
            var certificate = X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), password: null);
            return SslStreamCertificateContext.Create(certificate, [.. chain.Skip(1)], offline: true);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{files.Key} is not the key of {files.Certificate}. It must be an unencrypted PEM private key.", error);
        }
    }

    private readonly record struct Pems(string? Certificate, string? Key, string? Authority);

    private sealed record Loaded(Pems Pems, SslStreamCertificateContext? Identity, X509Certificate2Collection? Authorities);
}
