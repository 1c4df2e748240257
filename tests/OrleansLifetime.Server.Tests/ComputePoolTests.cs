using OrleansLifetime.Grains;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Server.Tests;

public sealed class ComputePoolTests : IDisposable
{
    private readonly ComputePool pool = Pool(workers: 1);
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

    [Fact]
    public async Task Work_waits_for_its_memory_and_nothing_overtakes_it()
    {
        using var wide = Pool(workers: 3);
        var (first, second) = (Hold(new Demand(300)), Hold(new Demand(300)));
        await Waiting.Until("two fit side by side", () => wide.BusyWorkers == 2);
        var tooLarge = wide.Run("study", _ => wide.BusyWorkers, new Demand(5000));
        var alone = wide.Run("study", _ => wide.BusyWorkers, new Demand(1, Alone: true));
        var small = wide.Run("study", _ => release.IsSet, new Demand(1));

        release.Set();
        await Task.WhenAll(first, second);
        Assert.Equal((1, 1, true), ((await tooLarge).Value, (await alone).Value, (await small).Value));

        Task Hold(Demand demand) =>
            wide.Run("study", cancellation => release.Wait(Waiting.Limit, cancellation), demand);
    }

    /// <summary>Units have 600 bytes of its heap.</summary>
    private static ComputePool Pool(int workers)
    {
        var settings = new WorkSettings { Workers = workers, MemoryBytes = 1000 };
        using var memory = new MemoryPlan(settings);
        return new ComputePool(settings, memory);
    }

    private async Task<Task<(bool Value, double Seconds)>> Occupy(string lane)
    {
        var running = pool.Run(lane, cancellation => release.Wait(Waiting.Limit, cancellation));
        await Waiting.Until("the worker is busy", () => pool.BusyWorkers == 1);
        return running;
    }
}
