using System.Net;
using k8s.Autorest;

namespace OrleansLifetime.Deploy.Tests;

/// <summary>Awaits a task that may be overtaken. Any other failure is still thrown.</summary>
internal static class Races
{
    /// <summary>The object may have been deleted, or replaced by another of its name.</summary>
    public static async Task UnlessGone(Task request)
    {
        try
        {
            await request;
        }
        catch (HttpOperationException error)
            when (error.Response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Conflict)
        {
        }
    }

    public static async Task UnlessCancelled(Task work)
    {
        try
        {
            await work;
        }
        catch (OperationCanceledException)
        {
        }
    }
}
