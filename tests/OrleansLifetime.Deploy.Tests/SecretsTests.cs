using System.Security.Cryptography.X509Certificates;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using static OrleansLifetime.Deploy.Tests.Tools;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>deploy/make-secrets.sh</summary>
public sealed class SecretsTests : IDisposable
{
    private readonly ScratchFolder secrets = new();
    private readonly ScratchFolder programs = new();

    public SecretsTests() => Require("sh", "openssl");

    public void Dispose()
    {
        secrets.Dispose();
        programs.Dispose();
    }

    /// <param name="program">.ci/run installs OpenSSL 1.1.1 under the second name.</param>
    [Theory]
    [InlineData("openssl")]
    [InlineData("openssl-1.1")]
    public async Task Its_certificate_suits_silos_and_strict_clients(string program)
    {
        Require(program);
        File.CreateSymbolicLink(programs.PathOf("openssl"), Run("sh", ["-c", $"command -v {program}"]).Trim());
        await MakeSecrets(exitCode: 0, "lifetime.example.org", "192.0.2.11");

        VerifyStrictly("-verify_hostname", "lifetime.example.org");
        VerifyStrictly("-verify_ip", "192.0.2.11");
        new Certificates(new TlsFiles(secrets.PathOf("tls.crt"), secrets.PathOf("tls.key"), secrets.PathOf("ca.crt")))
            .CheckForMutualTls(asServer: true);
    }

    [Fact]
    public async Task An_authority_without_key_usage_gets_one_and_all_else_is_kept()
    {
        await MakeSecrets(exitCode: 0);
        var config = programs.Write("config", """
            [req]
            distinguished_name = subject
            x509_extensions = authority
            [subject]
            [authority]
            basicConstraints = critical, CA:TRUE
            subjectKeyIdentifier = hash
            """);
        string[] files = ["-config", config, "-key", secrets.PathOf("ca.key"), "-out", secrets.PathOf("ca.crt")];
        Run("openssl", ["req", "-new", "-x509", "-subj", "/CN=lifetime-ca", .. files]);
        var before = Contents();

        await MakeSecrets(exitCode: 0);
        Assert.Equal(["ca.crt"], Contents().Except(before).Select(file => file.Key));
        VerifyStrictly("-verify_hostname", "localhost");

        before = Contents();
        await MakeSecrets(exitCode: 0);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task When_openssl_fails_it_says_so_and_leaves_nothing_half_made()
    {
        await MakeSecrets(exitCode: 0);
        File.Delete(secrets.PathOf("tls.crt"));
        secrets.Write("ca.key", "not a key");
        var before = Contents();
        Assert.Matches("(?s)'openssl x509' failed .*SSL.*ca.key", await MakeSecrets(exitCode: 1));
        Assert.Equal(before, Contents());
    }

    /// <summary>With the checks that Python turns on from 3.13.</summary>
    private void VerifyStrictly(params string[] name)
    {
        using var authority = X509CertificateLoader.LoadCertificateFromFile(secrets.PathOf("ca.crt"));
        var usage = Assert.Single(authority.Extensions.OfType<X509KeyUsageExtension>());
        Assert.True(usage.KeyUsages.HasFlag(X509KeyUsageFlags.KeyCertSign));
        string[] files = ["-CAfile", secrets.PathOf("ca.crt"), secrets.PathOf("tls.crt")];
        Run("openssl", ["verify", "-x509_strict", "-purpose", "sslserver", .. name, .. files]);
    }

    private Dictionary<string, string> Contents() =>
        Directory.GetFileSystemEntries(secrets.Root).ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    private async Task<string> MakeSecrets(int exitCode, params string[] names)
    {
        var path = $"PATH={programs.Root}:{Environment.GetEnvironmentVariable("PATH")}";
        var file = Repository.PathOf("deploy/make-secrets.sh");
        using var script = Container.Start(["env", path, "sh", file, secrets.Root, .. names]);
        Assert.True(await script.Exit(Token) == exitCode, script.Log);
        return script.Log;
    }
}
