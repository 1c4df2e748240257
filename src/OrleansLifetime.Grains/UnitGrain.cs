using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Instruments;

namespace OrleansLifetime.Grains;

/// <summary>
/// A grain that lives for one unit of work. A second delivery joins the first. Slow work answers "pending" within the
/// response timeout, so a unit may take any time and yet a lost message is noticed soon.
/// </summary>
internal abstract class UnitGrain(ILogger logger) : Grain
{
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(20);

    private Task<UnitReport>? work;

    /// <summary>A leaving silo finishes what it holds.</summary>
    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        work?.WaitAsync(cancellationToken) ?? Task.CompletedTask;

    protected async Task<UnitReport> Join(Func<Activity?> startSpan, Func<Task<UnitReport>> begin)
    {
        var joined = work ??= Trace(startSpan, begin);
        try
        {
            var report = await joined.WaitAsync(AnswerWithin);
            if (report.Outcome != UnitOutcome.Pending)
            {
                DeactivateOnIdle();
            }
            else if (work == joined)
            {
                // It waits for the storage, and tries again only when it is asked again: a cancelled study asks no
                // more.
                work = null;
            }

            return report;
        }
        catch (TimeoutException)
        {
            return new UnitReport(UnitOutcome.Pending);
        }
    }

    private async Task<UnitReport> Trace(Func<Activity?> startSpan, Func<Task<UnitReport>> begin)
    {
        using var span = startSpan();
        var report = await Guard(begin);
        span?.Describe(report);
        return report;
    }

    private async Task<UnitReport> Guard(Func<Task<UnitReport>> begin)
    {
        try
        {
            return await begin();
        }
        catch (Exception error) when (error is OperationCanceledException or UnitDeclinedException)
        {
            return new UnitReport(UnitOutcome.Declined);
        }
        catch (OutOfMemoryException)
        {
            return UnitReport.Failure(
                ServiceError.TooLarge,
                "It needs more memory than its silo has. Use a smaller sample, fewer resamples, or more memory.");
        }
        catch (Exception error) when (ErrorFilter.Explain(error) is { } explained)
        {
            return UnitReport.Failure(explained.Error, explained.Message);
        }
        catch (Exception error)
        {
            logger.UnitThrew(this.GetPrimaryKeyString(), error);
            return UnitReport.Failure(ServiceError.Fault, $"{error.GetType().Name}: {error.Message}");
        }
    }
}
