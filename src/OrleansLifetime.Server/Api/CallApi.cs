using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OrleansLifetime.Grains.Calls;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Server.Calls;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Server.Api;

/// <summary>/api/fits and /api/comparisons.</summary>
internal static class CallApi
{
    private const string JsonType = "application/json; charset=utf-8";

    public static IServiceCollection AddCallApi(this IServiceCollection services) => services
        .AddSingleton<CallLimits>()
        .AddSingleton<ICallWorker, CallWorker>()
        .AddSingleton<CallService>()
        .AddHostedService(provider => provider.GetRequiredService<CallService>());

    public static void MapCalls(this RouteGroupBuilder api)
    {
        Map(api, CallKind.Fits, "Fit", "fit");
        Map(api, CallKind.Comparisons, "Comparison", "compare");
    }

    /// <summary>Reads a body that holds data, and looks at it. Those that may take much memory go one at a time.</summary>
    public static async Task<T> WithData<T>(HttpContext context, Func<byte[], T> look)
    {
        var (services, cancellation) = (context.RequestServices, context.RequestAborted);
        var admission = services.GetRequiredService<Admission>();
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = services.GetRequiredService<MemoryPlan>().LongestText;
        var isShort = context.Request.ContentLength <= MemoryPlan.PieceBytes;
        using var turn = await (isShort ? admission.AwaitReading(cancellation) : admission.AwaitLongJob(cancellation));
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, cancellation);
        var json = body.ToArray();

        // A short workbook may unpack to much.
        using var unpacking = isShort && json.AsSpan().IndexOf("\"dataBase64\""u8) >= 0 ? await admission.AwaitLongJob(cancellation) : null;
        return await Task.Factory.StartNew(() => look(json), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static void Map(RouteGroupBuilder api, CallKind kind, string noun, string command)
    {
        var calls = api.MapGroup(EnumText.NameOf(kind));
        calls.MapPost("", (HttpContext context, CallService service, CallLimits limits) => Submit(kind, context, service, limits))
            .Produces<CallState>(StatusCodes.Status202Accepted)
            .Refuses(StatusCodes.Status413PayloadTooLarge, StatusCodes.Status429TooManyRequests)
            .AddOpenApiOperationTransformer((operation, _, _) => Describe(operation, kind))
            .Named($"submit{noun}", $"Starts what 'lifetime {command}' does, with its options in camelCase and the data in the body.");

        var call = calls.MapGroup("/{id}").Refuses(StatusCodes.Status404NotFound);
        call.MapGet("", async (CallService service, string id, CancellationToken cancellation) => Results.Bytes(await service.Read(kind, id, cancellation), JsonType))
            .AsReading()
            .Produces<CallState>()
            .Named($"get{noun}", $"Its status and progress; once completed, its result is what 'lifetime {command} --format json' prints.");
        call.MapDelete("", async (CallService service, string id, CancellationToken cancellation) =>
            {
                await service.Delete(kind, id, cancellation);
                return Results.NoContent();
            })
            .Produces(StatusCodes.Status204NoContent)
            .Named($"delete{noun}", "Stops the work and removes the request and its answer.");
    }

    private static async Task<IResult> Submit(CallKind kind, HttpContext context, CallService service, CallLimits limits)
    {
        var state = await service.Submit(await WithData(context, json => limits.Check(kind, json)));
        context.Response.Headers.Location = $"{EnumText.NameOf(kind)}/{state.Id}";
        return Results.Text(state.ToJson(), JsonType, StatusCodes.Status202Accepted);
    }

    private static Task Describe(OpenApiOperation operation, CallKind kind)
    {
        var schema = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Description = "Needs data, the text of a data file, or else dataBase64, its bytes. It names no file.",
            AdditionalPropertiesAllowed = false,
            Required = kind == CallKind.Fits ? new HashSet<string> { "model" } : null,
            Properties = Call.KeysOf(kind).ToDictionary(key => key.Name, IOpenApiSchema (key) => SchemaOf(key.Type)),
        };
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = schema } },
        };
        return Task.CompletedTask;
    }

    private static OpenApiSchema SchemaOf(Type type) => type switch
    {
        _ when type == typeof(string) => new() { Type = JsonSchemaType.String },
        _ when type == typeof(bool) => new() { Type = JsonSchemaType.Boolean },
        _ when type == typeof(double) => new() { Type = JsonSchemaType.Number },
        _ when type == typeof(int) || type == typeof(long) => new() { Type = JsonSchemaType.Integer },
        _ => new() { Type = JsonSchemaType.Array, Items = SchemaOf(typeof(string)) },
    };
}
