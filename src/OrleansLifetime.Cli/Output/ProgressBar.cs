using System.Diagnostics;
using System.Globalization;

namespace OrleansLifetime.Cli.Output;

/// <summary>A bar on a terminal, and a plain line now and then elsewhere. Quick work shows nothing. Thread-safe.</summary>
internal sealed class ProgressBar : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(Messages.IsInteractive ? 0.25 : 5);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private (TimeSpan Time, long Done, string Unit)? first;
    private TimeSpan lastShown;
    private TerminalBar? bar;

    public void Report(WorkProgress progress)
    {
        var ((done, total, unit), detail, timeLeft) = (progress, progress.Detail, progress.TimeLeft);
        lock (gate)
        {
            // Each stage has a pace of its own.
            var now = clock.Elapsed;
            var start = first is { } known && known.Unit == unit && known.Done <= done ? known : (Time: now, Done: done, Unit: unit);
            first = start;
            if (now - lastShown < Pause)
            {
                return;
            }

            lastShown = now;
            var share = total > 0 ? Math.Clamp((double)done / total, 0, 1) : 0;
            var secondsLeft = timeLeft?.TotalSeconds ?? (now - start.Time).TotalSeconds * (total - done) / (done - start.Done);
            var text = string.Create(CultureInfo.InvariantCulture, $"{Math.Floor(100 * share)}%  {done:N0} of {total:N0} {unit}")
                + (done > 0 && double.IsFinite(secondsLeft) && secondsLeft > 0 ? $", {Duration(secondsLeft)} left" : "")
                + (detail is null ? "" : $", {detail}");
            if (Messages.IsInteractive)
            {
                (bar ??= new TerminalBar()).Show(share, text);
            }
            else
            {
                Messages.Note(text);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            bar?.Dispose();
            bar = null;
        }
    }

    /// <summary>A rough length of time: "40 s", "12 min", "3.5 h".</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 90 => string.Create(CultureInfo.InvariantCulture, $"{Math.Ceiling(seconds)} s"),
        < 90 * 60 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 60:F0} min"),
        < 48 * 3600 => string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:F1} h"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{seconds / 86400:F1} days"),
    };
}
