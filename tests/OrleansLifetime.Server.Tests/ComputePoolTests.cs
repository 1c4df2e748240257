using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class ComputePoolTests : IDisposable
{
    private readonly ComputePool pool = new(new WorkSettings { Workers = 1 });
    private readonly ManualResetEventSlim release = new();

    public void Dispose()
    {
        pool.Dispose();
        release.Dispose();
    }

    [Fact]
    public async Task A_newcomer_goes_before_a_long_queue()
    {
        var order = new List<string>();
        var running = await Occupy("large");
        Task[] queued = [Note("large"), Note("large"), Note("small")];
        release.Set();
        await Task.WhenAll([running, .. queued]);
        Assert.Equal(["small", "large", "large"], order);

        Task Note(string lane) => pool.Run(lane, _ =>
        {
            order.Add(lane);
            return lane;
        });
    }

    [Fact]
    public async Task Draining_finishes_what_runs_and_hands_back_the_rest()
    {
        var running = await Occupy("study");
        var queued = pool.Run("study", _ => true);
        pool.Drain();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => queued);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => pool.Run("study", _ => true));
        release.Set();
        Assert.True((await running).Value);
    }

    [Fact]
    public async Task Cancelling_interrupts_one_lane_and_spares_the_others()
    {
        var running = await Occupy("doomed");
        var (queued, other) = (pool.Run("doomed", _ => true), pool.Run("other", _ => true));
        pool.Cancel("doomed");
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => queued);
        Assert.True((await other).Value);
        Assert.True((await pool.Run("doomed", cancellation => !cancellation.IsCancellationRequested)).Value);
    }

    private async Task<Task<(bool Value, double Seconds)>> Occupy(string lane)
    {
        var running = pool.Run(lane, cancellation => release.Wait(Waiting.Limit, cancellation));
        await Waiting.Until("the worker is busy", () => pool.BusyWorkers == 1);
        return running;
    }
}
