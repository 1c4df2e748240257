using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace OrleansLifetime.Server.Hosting;

/// <summary>
/// Orleans aborts the process of a silo that has been voted dead. If that silo is still joining, as when the others
/// cannot reach it, this fails its start instead, so that it can say what to check.
/// </summary>
internal sealed partial class FatalErrorWhileJoining(
    IFatalErrorHandler orleans,
    IHostApplicationLifetime lifetime,
    ILogger<FatalErrorWhileJoining> logger) : IFatalErrorHandler
{
    public static void AddTo(IServiceCollection services)
    {
        var original = services.Last(service => service.ServiceType == typeof(IFatalErrorHandler)).ImplementationType!;
        services.AddSingleton<IFatalErrorHandler>(provider =>
            ActivatorUtilities.CreateInstance<FatalErrorWhileJoining>(
                provider, ActivatorUtilities.CreateInstance(provider, original)));
    }

    public bool IsUnexpected(Exception exception) => orleans.IsUnexpected(exception);

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        // Runs at once if the silo has started, and later if it starts all the same.
        lifetime.ApplicationStarted.Register(() => orleans.OnFatalException(sender, context, exception));
        LogGivingUp(logger, context, exception);
        lifetime.StopApplication();
    }

    [LoggerMessage(LogLevel.Error, "Giving up joining: {Reason}")]
    private static partial void LogGivingUp(ILogger logger, string? reason, Exception? exception);
}
