using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Api;
using OrleansLifetime.Server.Settings;

namespace OrleansLifetime.Server.Security;

/// <summary>
/// Stands before every endpoint that is not marked <c>AllowAnonymous</c>. With a token it asks for the token.
/// Without one it keeps out web pages, which can reach loopback through their visitor's browser.
/// </summary>
internal sealed class RequestGuard(RequestDelegate next, ServerSettings settings)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? tokenHash = settings.Token is { } token ? Hash(token.Reveal()) : null;

    // A server that was told to listen beyond loopback without a token is called by names that we cannot know.
    private readonly bool checksHost = !settings.HttpIsExposed;

    public Task InvokeAsync(HttpContext context)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        var open = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        var refusal = open ? null : tokenHash is null ? RefuseWebPages(context.Request) : RefuseStrangers(context);
        return refusal?.ExecuteAsync(context) ?? next(context);
    }

    // Hashing first makes the comparison's time independent of the length too.
    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    /// <summary>A page needs the server's consent, which is never given, to send any other type to another origin.</summary>
    private static bool HasApiContentType(HttpRequest request) =>
        request.GetTypedHeaders().ContentType?.MediaType.Value?.ToUpperInvariant() is "APPLICATION/JSON" or "APPLICATION/YAML" or "APPLICATION/X-YAML" or "TEXT/YAML";

    private IResult? RefuseStrangers(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) && CryptographicOperations.FixedTimeEquals(Hash(header[Scheme.Length..].Trim()), tokenHash))
        {
            return null;
        }

        if (SessionCookie.Admits(context.Request, settings.Token!))
        {
            return null;
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return ApiErrors.Problem(ServiceError.Unauthorised, "The token is missing or wrong. Send the server's as 'Authorization: Bearer TOKEN'; the console reads LIFETIME_TOKEN.");
    }

    private IResult? RefuseWebPages(HttpRequest request)
    {
        if (checksHost && !ServerSettings.IsLoopback(request.Host.Host))
        {
            return ApiErrors.Problem(ServiceError.Unauthorised, "A server without a token answers only to localhost and loopback addresses.", StatusCodes.Status403Forbidden);
        }

        if (request.Headers.Origin is [var origin, ..] && !string.Equals(origin, $"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase))
        {
            return ApiErrors.Problem(ServiceError.Unauthorised, "A server without a token answers no other site's pages.", StatusCodes.Status403Forbidden);
        }

        return HttpMethods.IsPost(request.Method) && !HasApiContentType(request)
            ? ApiErrors.Problem(ServiceError.BadInput, "Send Content-Type: application/json or application/yaml.", StatusCodes.Status415UnsupportedMediaType)
            : null;
    }
}
