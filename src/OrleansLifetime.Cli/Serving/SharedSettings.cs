using System.CommandLine;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Serving;

/// <summary>The settings that a server and its clients have in common. Secrets are never options, which every user of a machine can see.</summary>
internal static class SharedSettings
{
    private static readonly Setting TokenFile = new("--token-file", "FILE", "A file with the HTTP bearer token, instead of LIFETIME_TOKEN.");
    private static readonly Setting Certificate = new("--tls-cert", "FILE", "This program's certificate for mutual TLS, in PEM.");
    private static readonly Setting Key = new("--tls-key", "FILE", "That certificate's private key, in PEM.");
    private static readonly Setting Authority = new("--tls-ca", "FILE", "The authority that signs the cluster's certificates, in PEM.");
    private static readonly Setting ClusterId = new("--cluster-id", "NAME", "Tells apart clusters that share one Redis. [default: lifetime]");
    private static readonly Setting RedisUser = new("--redis-user", "NAME", "The Redis user, if not the default one.");
    private static readonly Setting RedisPasswordFile = new("--redis-password-file", "FILE", "A file with Redis' password, instead of LIFETIME_REDIS_PASSWORD.");
    private static readonly Setting RedisTls = new("--redis-tls", null, "Speak TLS to Redis.");
    private static readonly Setting RedisAuthority = new("--redis-ca", "FILE", "The authority of Redis' certificate, in PEM. Implies --redis-tls.");

    public static Setting State { get; } = new("--state", "DIR", "The folder that keeps this machine's studies. [default: lifetime in the user's data folder]");

    public static Setting[] Security { get; } = [TokenFile, Certificate, Key, Authority, ClusterId, RedisUser, RedisPasswordFile, RedisTls, RedisAuthority];

    public static Secret? Token(ParseResult parsed) => ReadSecret(parsed, TokenFile, "LIFETIME_TOKEN") switch
    {
        { } token when token.Reveal().Any(letter => letter is <= ' ' or > '~') =>
            throw new InputException("The token may have only printable ASCII, with no spaces. 'openssl rand -hex 32' makes a good one."),
        var token => token,
    };

    public static TlsFiles Tls(ParseResult parsed) => new(Certificate.Text(parsed), Key.Text(parsed), Authority.Text(parsed));

    public static RedisSettings Redis(ParseResult parsed, string address) => new(address)
    {
        ClusterId = (ClusterId.Text(parsed) ?? RedisSettings.DefaultClusterId) is { Length: > 0 } id && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? id
            : throw ClusterId.Wrong(parsed, "letters, digits, - and _"),
        User = RedisUser.Text(parsed),
        Password = ReadSecret(parsed, RedisPasswordFile, "LIFETIME_REDIS_PASSWORD"),
        UseTls = RedisTls.IsOn(parsed),
        Authority = RedisAuthority.Text(parsed),
    };

    private static Secret? ReadSecret(ParseResult parsed, Setting file, string variable)
    {
        if (file.Text(parsed) is not { } path)
        {
            return Setting.FromEnvironment(variable) is { } value ? new Secret(value) : null;
        }

        return TextFile.Read(path).Trim() is { Length: > 0 } text ? new Secret(text) : throw new InputException($"{path}, named by {file.Option.Name}, is empty.");
    }
}
