using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Server.Api;

/// <summary>The work left in all unfinished studies.</summary>
internal sealed record Backlog(double CoreSeconds);

/// <summary><see cref="IStudyService"/> over HTTP.</summary>
internal static class StudyApi
{
    public const string DescriptionPath = "/openapi/v1.json";
    public const int DefaultEndedListed = 100;

    public static IServiceCollection AddStudyApi(this IServiceCollection services) => services
        .AddRoutingCore()
        .AddSingleton<Admission>()
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(options => ApiJson.Configure(options.SerializerOptions))
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            Describe(document);
            return Task.CompletedTask;
        }));

    public static void MapStudyApi(this IEndpointRouteBuilder routes)
    {
        routes.MapOpenApi(DescriptionPath.Replace("v1", "{documentName}", StringComparison.Ordinal));
        var api = routes.MapGroup("/api").WithTags("lifetime")
            .Refuses(StatusCodes.Status400BadRequest, StatusCodes.Status401Unauthorized, StatusCodes.Status503ServiceUnavailable);
        api.MapCalls();

        api.MapPost("/studies", Submit)
            .Accepts<JsonElement>("application/json", "application/yaml", "application/x-yaml", "text/yaml")
            .Named("submitStudy", "Starts or resumes the study in the body, a study file in JSON or YAML. The same study always gets the same id.");
        api.MapGet("/studies", (IStudyService studies, CancellationToken cancellation, int ended = DefaultEndedListed) => studies.List(ended, cancellation))
            .Named("listStudies", "Every unfinished study, then the newest that have ended.");

        var study = api.MapGroup("/studies/{id}").Refuses(StatusCodes.Status404NotFound);
        study.MapGet("", (IStudyService studies, string id, CancellationToken cancellation) => studies.GetState(id, cancellation))
            .Named("getStudy", "Status, progress, fits a second and time left.");
        study.MapGet("/results", GetResults)
            .AsReading()
            .Produces<StudyResult>()
            .Named("getResults", "The summaries of each cell, marked partial until every replica is in.");
        study.MapGet("/rows", WriteRows)
            .AsReading()
            .Produces<string>(contentType: "text/csv")
            .Named("getRows", "CSV, with a row for each replica so far, target and method.");
        study.MapPost("/cancel", (IStudyService studies, string id, CancellationToken cancellation) => studies.Cancel(id, cancellation))
            .Named("cancelStudy", "Stops the work and keeps what is stored. Submitting the study again resumes it.");
        study.MapDelete("", Delete)
            .Produces(StatusCodes.Status204NoContent)
            .Named("deleteStudy", "Stops the work and removes all that is stored.");

        api.MapGet("/silos", (IStudyService studies, CancellationToken cancellation) => studies.GetSilos(cancellation))
            .Named("listSilos", "The silos that answer, with their workers and the fits that they have done.");
        api.MapGet("/backlog", async (IStudyService studies, CancellationToken cancellation) => new Backlog(await studies.GetBacklogSeconds(cancellation)))
            .Named("getBacklog", "The work left in all unfinished studies, in one core's seconds.");

        // These two speak the console's own binary formats.
        study.MapGet("/replicas", (IStudyService studies, string id, int cell, int from, CancellationToken cancellation) => studies.ReadReplicas(id, cell, from, cancellation))
            .AsReading()
            .ExcludeFromDescription();
        api.MapPost("/batches", RunBatch).ExcludeFromDescription();
    }

    public static T Refuses<T>(this T endpoints, params int[] statuses)
        where T : IEndpointConventionBuilder =>
        endpoints.WithMetadata([.. statuses.Select(status => new ProducesResponseTypeMetadata(status, typeof(ApiProblem), [ApiErrors.ContentType]))]);

    public static void Named(this RouteHandlerBuilder endpoint, string name, string summary) => endpoint.WithName(name).WithSummary(summary);

    private static async Task<StudyState> Submit(IStudyService studies, HttpRequest request, CancellationToken cancellation)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        return await studies.Submit(TextFile.Decode(body.ToArray()), cancellation);
    }

    private static async Task<BatchResult> RunBatch(
        IStudyService studies, HttpContext context, Admission admission, MemoryPlan memory)
    {
        // Escaping a job's text makes it a tenth longer.
        var (request, cancellation) = (context.Request, context.RequestAborted);
        var limit = context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>();
        limit.MaxRequestBodySize = memory.LongestText / 4 * 5L;
        using var turn = request.ContentLength <= MemoryPlan.PieceBytes
            ? null
            : await admission.AwaitLongJob(cancellation);
        JobUnit? unit;
        try
        {
            unit = await JsonSerializer.DeserializeAsync<JobUnit>(request.Body, ApiJson.Options, cancellation);
        }
        catch (JsonException error)
        {
            throw new InputException($"The batch cannot be read: {error.Message}", error);
        }

        return await studies.RunBatch(unit ?? throw new InputException("The batch is empty."), cancellation);
    }

    private static IResult GetResults(IStudyService studies, string id, CancellationToken cancellation) =>
        Results.Stream(
            body => ResultStream.Write(studies.ReadResultPages(id, cancellation), body, cancellation),
            "application/json; charset=utf-8");

    private static async Task<IResult> Delete(IStudyService studies, string id, CancellationToken cancellation)
    {
        await studies.Delete(id, cancellation);
        return Results.NoContent();
    }

    private static async Task<IResult> WriteRows(IStudyService studies, string id, CancellationToken cancellation)
    {
        var state = await studies.GetState(id, cancellation);
        var pages = studies.ReadResultPages(id, cancellation).Select(page => page.Parse());
        return Results.Stream(
            async body =>
            {
                await foreach (var text in studies.ReadRows(pages, cancellation))
                {
                    await body.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation);
                }
            },
            "text/csv; charset=utf-8",
            $"{id}{(state.IsPartial() ? "-partial" : "")}.csv");
    }

    private static void Describe(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo { Title = "OrleansLifetime", Version = StudyResult.ProductVersion, Description = "Fits and compares lifetime models, and runs Monte Carlo studies of them." };
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "The server's LIFETIME_TOKEN." },
        };
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
    }
}
