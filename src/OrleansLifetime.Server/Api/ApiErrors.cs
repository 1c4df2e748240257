using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains;

namespace OrleansLifetime.Server.Api;

/// <summary>A refusal, as RFC 9457 problem details. <paramref name="Detail"/> gives the cause and a next step.</summary>
internal sealed record ApiProblem(int Status, string Title, ServiceError Error, string Detail);

internal static class ApiJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = options.RespectRequiredConstructorParameters = true;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower));
        return options;
    }
}

internal static class ApiErrors
{
    public const string ContentType = "application/problem+json";

    public static IResult Problem(ServiceError error, string detail, int? status = null)
    {
        var code = status ?? StatusOf(error);
        return Results.Json(new ApiProblem(code, ReasonPhrases.GetReasonPhrase(code), error, detail), ApiJson.Options, ContentType, code);
    }

    /// <summary>Middleware. Once a reply has begun the exception passes on, and the broken connection tells the client.</summary>
    public static async Task Translate(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && Explain(error) is { } problem)
        {
            // The headers of a download must not dress up its refusal.
            context.Response.Headers.ContentDisposition = default;
            await problem.ExecuteAsync(context);
        }
    }

    private static IResult? Explain(Exception error) => error switch
    {
        _ when ErrorFilter.Explain(error) is { } refusal => Problem(refusal.Error, refusal.Message),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => Problem(ServiceError.TooLarge, error.Message),
        BadHttpRequestException bad => Problem(ServiceError.BadInput, $"{bad.Message} See {StudyApi.DescriptionPath}.", bad.StatusCode),
        _ => null,
    };

    private static int StatusOf(ServiceError error) => error switch
    {
        ServiceError.BadInput => StatusCodes.Status400BadRequest,
        ServiceError.Unauthorised => StatusCodes.Status401Unauthorized,
        ServiceError.NotFound => StatusCodes.Status404NotFound,
        ServiceError.TooLarge => StatusCodes.Status413PayloadTooLarge,
        ServiceError.Full => StatusCodes.Status429TooManyRequests,
        ServiceError.Unavailable => StatusCodes.Status503ServiceUnavailable,
        ServiceError.Storage => StatusCodes.Status507InsufficientStorage,
        ServiceError.Damaged or ServiceError.Fault => StatusCodes.Status500InternalServerError,
    };
}
