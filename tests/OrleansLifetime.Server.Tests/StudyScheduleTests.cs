using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Memory;
using OrleansLifetime.Grains.Planning;
using OrleansLifetime.Grains.Storage;

namespace OrleansLifetime.Server.Tests;

public sealed class StudyScheduleTests
{
    private const int Cores = 8;
    private const int Slots = 11;

    private static MemoryShare Room => new(1L << 30);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Blocks_form_one_chain_through_lost_units_and_crashes(int seed)
    {
        var random = new Random(seed);
        double[] costs = [1e-4, 0.03, 7];
        var definition = Define(replicas: 300, [1, 1e-3, 0.5]);
        var ledger = StudyLedger.Begin(definition);
        var schedule = new StudySchedule(definition, ledger, Room);
        var (stored, flying) = (new Dictionary<(int Cell, int From), int>(), new List<PlannedUnit>());
        while (!schedule.IsComplete)
        {
            schedule.Reserve(Slots, Cores);
            ledger = schedule.Enter(ledger);
            schedule.Release();
            while (flying.Count < Slots && schedule.Take() is { } next)
            {
                flying.Add(next);
            }

            var unit = flying[random.Next(flying.Count)];
            flying.Remove(unit);
            if (unit is PlannedReplicas)
            {
                stored.TryAdd((unit.Range.Cell, unit.Range.From), unit.Range.Count);
                Assert.Equal(unit.Range.Count, stored[(unit.Range.Cell, unit.Range.From)]);
            }

            if (random.Next(100) == 0)
            {
                (schedule, flying) = (new StudySchedule(definition, ledger, Room), []);
            }
            else if (random.Next(10) == 0)
            {
                schedule.Return(unit);
            }
            else
            {
                schedule.Complete(unit, Report(unit, costs));
            }

            Assert.InRange(ledger.Open.Length, 0, 3 * Slots);
        }

        Assert.Equal(900, schedule.Enter(ledger).Fits);
        foreach (var cell in stored.OrderBy(block => block.Key).GroupBy(block => block.Key.Cell))
        {
            Assert.Equal(300, cell.Aggregate(0, (end, block) => block.Key.From == end ? end + block.Value : -1));
        }
    }

    [Theory]
    [InlineData(0.001, 100_000, 0.01)]
    [InlineData(0.001, 100_000, 0.0001)]
    [InlineData(40, 10, 4)]
    [InlineData(40, 10, 400)]
    public void Units_come_to_about_a_second_whatever_the_first_guess(double cost, int replicas, double guess)
    {
        var definition = Define(replicas, [guess]);
        var schedule = new StudySchedule(definition, StudyLedger.Begin(definition), Room);
        var seconds = new List<double>();
        while (!schedule.IsComplete)
        {
            schedule.Reserve(2, 1);
            schedule.Release();
            var unit = schedule.Take()!;
            var report = Report(unit, [cost]);
            schedule.Complete(unit, report);
            seconds.Add(report.Seconds);
        }

        Assert.Equal(cost * replicas, seconds.Sum(), 1e-6);
        Assert.InRange(seconds.Order().ElementAt(seconds.Count / 2), 0.8, 1.2);
        Assert.InRange(seconds.Skip(1).Max(), 0, 1.5);
    }

    [Theory]
    [InlineData(2, 0.97)]
    [InlineData(1000, 0.95)]
    public void On_a_simulated_clock_the_cores_finish_together_and_the_units_stay_few(int cores, double leastBusy)
    {
        const int Seconds = 50;
        var definition = Define(replicas: 4 * Seconds * cores, [0.1]);
        var (schedule, slots) =
            (new StudySchedule(definition, StudyLedger.Begin(definition), Room), cores + 1 + (cores / 4));
        var (running, queued) = (new PriorityQueue<PlannedUnit, double>(), new Queue<PlannedUnit>());
        var (now, units) = (0.0, 0);
        for (; !schedule.IsComplete; units++)
        {
            do
            {
                if (schedule.IsRunningLow(slots))
                {
                    schedule.Reserve(slots, cores);
                    schedule.Release();
                }

                while (running.Count + queued.Count < slots && schedule.Take() is { } next)
                {
                    queued.Enqueue(next);
                }
            }
            while (schedule.IsRunningLow(slots));

            while (running.Count < cores && queued.TryDequeue(out var next))
            {
                running.Enqueue(next, now + Report(next, [0.25]).Seconds);
            }

            running.TryDequeue(out var unit, out now);
            schedule.Complete(unit!, Report(unit!, [0.25]));
        }

        Assert.InRange(Seconds / now, leastBusy, 1);
        Assert.InRange(units / now, 0, 350);
    }

    [Fact]
    public void No_block_crosses_a_segment_or_passes_a_megabyte()
    {
        var definition = Define(replicas: 9000, [1e-6]) with { Targets = 40 };
        var schedule = new StudySchedule(definition, StudyLedger.Begin(definition), Room);
        schedule.Reserve(slots: 100, cores: 1);
        var ranges = schedule.Enter(StudyLedger.Begin(definition)).Open;

        Assert.Equal(9000, ranges.Sum(range => range.Count));
        Assert.All(ranges, range => Assert.Equal(range.From / 2000, (range.From + range.Count - 1) / 2000));
        Assert.All(ranges, range => Assert.InRange(range.Count * 40 * (17 + (2 * 17)), 1, 1 << 20));
    }

    [Fact]
    public void Neither_surveys_nor_costly_first_replicas_are_taken_for_the_cost_of_the_others()
    {
        const double Survey = 30, Costly = 0.05, Usual = 0.001;
        var definition = Define(replicas: 50_000, [3 * Usual]) with { Outer = 0, CostlyReplicas = 200, RoughCostlySeconds = [3 * Costly] };
        var schedule = new StudySchedule(definition, StudyLedger.Begin(definition), Room);
        for (var done = 0; done < definition.Replicas;)
        {
            schedule.Reserve(slots: 1, cores: 1);
            schedule.Release();
            var unit = schedule.Take()!;
            var setUp = done == 0 ? Survey : 0;
            schedule.Complete(unit, new UnitReport(UnitOutcome.Done) { Seconds = setUp + (unit.Range.Count * (done < 200 ? Costly : Usual)), SetUpSeconds = setUp });
            done += unit.Range.Count;

            Assert.Equal(unit.Range.From < 200, done <= 200);
            Assert.Equal((Math.Max(0, 200 - done) * Costly) + ((definition.Replicas - Math.Max(200, done)) * Usual), schedule.CoreSecondsLeft(), 1e-6);
        }
    }

    private static StudyDefinition Define(int replicas, double[] guesses) => new()
    {
        Name = "",
        Specification = "",
        NumericsVersion = 1,
        Replicas = replicas,
        Outer = 500,
        FitsPerReplica = 1,
        RoughSeconds = guesses,
        Targets = 3,
        Methods = 2,
    };

    private static UnitReport Report(PlannedUnit unit, double[] costs) => new(UnitOutcome.Done)
    {
        Bytes = [],
        Fits = unit.Range.Count,
        Seconds = costs[unit.Range.Cell] * unit switch
        {
            PlannedBatch batch => (batch.To - batch.From) / 500.0,
            PlannedReplicas { Split: not null } => 0,
            _ => unit.Range.Count,
        },
    };
}
