using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Instruments;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Grains;

/// <summary>
/// A grain that lives for one unit of work. A second delivery joins the first. Slow work answers "pending" within the
/// response timeout, so a unit may take any time and yet a lost message is noticed soon.
/// </summary>
internal abstract class UnitGrain(ILogger logger) : Grain
{
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(15);

    private Task<UnitReport>? work;

    /// <summary>A leaving silo finishes what it holds.</summary>
    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        work?.WaitAsync(cancellationToken) ?? Task.CompletedTask;

    protected async Task<UnitReport> Join(Func<Activity?> startSpan, Func<Task<UnitReport>> begin)
    {
        try
        {
            var report = await (work ??= Trace(startSpan, begin)).WaitAsync(AnswerWithin);
            DeactivateOnIdle();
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
        catch (OperationCanceledException)
        {
            return new UnitReport(UnitOutcome.Declined);
        }
        catch (ServiceException error)
        {
            return UnitReport.Failure(error.Error, error.Message);
        }
        catch (InputException error)
        {
            return UnitReport.Failure(ServiceError.BadInput, error.Message);
        }
        catch (Exception error)
        {
            logger.UnitThrew(this.GetPrimaryKeyString(), error);
            return UnitReport.Failure(ServiceError.Fault, $"{error.GetType().Name}: {error.Message}");
        }
    }
}
