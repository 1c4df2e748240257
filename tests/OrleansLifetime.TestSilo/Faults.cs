using Microsoft.Extensions.DependencyInjection;
using Orleans;
using Orleans.Runtime;
using Orleans.Storage;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.TestSilo;

/// <summary>Faults inside a silo. A seed repeats the draws, though not which calls meet them.</summary>
internal static class Faults
{
    private const double FailBeforeWriting = 0.05;
    private const double FailAfterWriting = 0.03;
    private const double DeliverTwice = 0.1;
    private const double LoseAnswer = 0.05;

    public static void InjectFaults(this IServiceCollection services, int seed)
    {
        var dice = new Dice(seed);
        services.FailWrites(before: _ => dice.Roll(FailBeforeWriting), after: () => dice.Roll(FailAfterWriting));
        services.AddSingleton<IOutgoingGrainCallFilter>(provider => new UnreliableDelivery(provider, dice));
    }

    /// <param name="before">Whether a write of so many bytes is dropped.</param>
    /// <param name="after">Whether the answer to one that was made is dropped.</param>
    public static void FailWrites(this IServiceCollection services, Func<int, bool> before, Func<bool>? after = null) =>
        services.AddSingleton(
            provider => new StudyStore(
                new FailingStorage(provider.GetRequiredKeyedService<IGrainStorage>("Default"), before, after)));

    private sealed class Dice(int seed)
    {
        private readonly Random random = new(seed);

        public bool Roll(double chance)
        {
            lock (random)
            {
                return random.NextDouble() < chance;
            }
        }
    }

    private sealed class FailingStorage(IGrainStorage inner, Func<int, bool> failsBefore, Func<bool>? failsAfter)
        : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => inner.ReadStateAsync(stateName, grainId, grainState);

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => inner.ClearStateAsync(stateName, grainId, grainState);

        public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            if (failsBefore(((RecordBytes)(object)grainState.State!).Bytes.Length))
            {
                throw new IOException("The write was dropped.");
            }

            await inner.WriteStateAsync(stateName, grainId, grainState);
            if (failsAfter?.Invoke() is true)
            {
                throw new IOException("The write's answer was dropped.");
            }
        }
    }

    private sealed class UnreliableDelivery(IServiceProvider services, Dice dice) : IOutgoingGrainCallFilter
    {
        public async Task Invoke(IOutgoingGrainCallContext context)
        {
            var unit = context.Request.GetArgumentCount() == 1 ? context.Request.GetArgument(0) : null;
            if (unit is not (ReplicaUnit or BatchUnit))
            {
                await context.Invoke();
                return;
            }

            // One twin races the unit, and another comes when it is over.
            Repeat(unit);
            await context.Invoke();
            Repeat(unit);
            if (dice.Roll(LoseAnswer))
            {
                throw new TimeoutException("The unit's answer was dropped.");
            }
        }

        private void Repeat(object unit)
        {
            if (dice.Roll(DeliverTwice))
            {
                var grains = services.GetRequiredService<IGrainFactory>();
                var twin = unit is BatchUnit batch
                    ? grains.GetGrain<IBootstrapBatchGrain>(batch.Key()).Run(batch)
                    : grains.GetGrain<IReplicaGrain>(((ReplicaUnit)unit).Key()).Run((ReplicaUnit)unit);
                twin.Ignore();
            }
        }
    }
}
