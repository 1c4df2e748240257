using System.Runtime.InteropServices;

namespace OrleansLifetime.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation. A second signal ends the process at once, and so does the first
/// after a moment, unless the command has something to save and has asked for <see cref="Patience"/>.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private static readonly CancellationTokenSource Source = new();

    private readonly PosixSignalRegistration[] registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    /// <summary>How long the running command may take to stop by itself.</summary>
    public static TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(1);

    public static CancellationToken Token => Source.Token;

    /// <summary>As a first signal does.</summary>
    public static void Raise() => Stop(Patience);

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private static void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        Stop(Source.IsCancellationRequested ? TimeSpan.Zero : Patience);
    }

    private static void Stop(TimeSpan wait)
    {
        new Thread(() =>
        {
            Thread.Sleep(wait);
            Environment.Exit(ExitCode.Interrupted);
        })
        { IsBackground = true }.Start();
        _ = Source.CancelAsync();
    }
}
