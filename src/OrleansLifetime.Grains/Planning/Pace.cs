using System.Diagnostics;

namespace OrleansLifetime.Grains.Planning;

/// <summary>How fast a study has gone lately.</summary>
internal sealed class Pace
{
    private const double WindowSeconds = 20;
    private const double SampleSeconds = 0.25;

    // The time since the last answer is mostly a unit at work. Beyond this it is a stall, and lowers the pace.
    private const double GraceSeconds = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Sample> samples = [default];
    private Sample total;

    public double FitsPerSecond => Span > 0 ? (total.Fits - samples[0].Fits) / Span : 0;

    /// <summary>The cores that the study has had, which is fewer than the cluster's when it shares them; null while too new to tell.</summary>
    public double? Cores => Span > WindowSeconds / 4 && total.CoreSeconds > samples[0].CoreSeconds ? (total.CoreSeconds - samples[0].CoreSeconds) / Span : null;

    private double Span => Math.Max(total.Time, clock.Elapsed.TotalSeconds - GraceSeconds) - samples[0].Time;

    public void Add(long fits, double coreSeconds)
    {
        total = new Sample(clock.Elapsed.TotalSeconds, total.Fits + fits, total.CoreSeconds + coreSeconds);
        if (total.Time - samples[^1].Time >= SampleSeconds)
        {
            samples.Add(total);
        }

        while (samples.Count > 2 && total.Time - samples[1].Time > WindowSeconds)
        {
            samples.RemoveAt(0);
        }
    }

    private readonly record struct Sample(double Time, long Fits, double CoreSeconds);
}
