using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.Server.Security;

/// <summary>
/// Stands for the token in a browser, whose links and downloads can carry no header. It is a time signed with the token,
/// so every silo accepts it and none stores it, and a new token ends every session.
/// </summary>
internal static class SessionCookie
{
    /// <summary>Another origin's page cannot add a header without the server's consent, which is never given.</summary>
    public const string OwnPageHeader = "X-Requested-With";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);

    /// <summary>For a request that the guard has let in. Only the token itself earns a cookie, or a session would never end.</summary>
    public static void Issue(HttpContext context, Secret? token)
    {
        if (token is not null && context.Request.Headers.Authorization.Count > 0)
        {
            context.Response.Cookies.Append(NameFor(context.Request), Sign((DateTimeOffset.UtcNow + Lifetime).ToUnixTimeSeconds(), token), OptionsFor(context.Request));
        }
    }

    public static void Remove(HttpContext context) => context.Response.Cookies.Delete(NameFor(context.Request), OptionsFor(context.Request));

    /// <summary>SameSite does not tell ports or subdomains apart, so the cookie alone only reads.</summary>
    public static bool Admits(HttpRequest request, Secret token) =>
        request.Headers.Authorization.Count == 0
        && (HttpMethods.IsGet(request.Method) || request.Headers.ContainsKey(OwnPageHeader))
        && request.Cookies[NameFor(request)] is { } cookie
        && long.TryParse(cookie.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var expiry)
        && expiry > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(cookie), Encoding.UTF8.GetBytes(Sign(expiry, token)));

    public static string Sign(long expiry, Secret token)
    {
        var time = expiry.ToString(CultureInfo.InvariantCulture);
        return $"{time}.{Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(token.Reveal()), Encoding.UTF8.GetBytes($"session until {time}")))}";
    }

    // Two clusters may be forwarded to two ports of localhost.
    private static string NameFor(HttpRequest request) => $"lifetime-session{request.Host.Port}";

    private static CookieOptions OptionsFor(HttpRequest request) =>
        new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = request.IsHttps || request.Headers["X-Forwarded-Proto"] == "https" };
}
