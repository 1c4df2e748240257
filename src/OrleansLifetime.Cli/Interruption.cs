using System.Runtime.InteropServices;

namespace OrleansLifetime.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation. A second signal ends the process at once, and so does the first
/// after a moment, unless the command has something to save and has asked for <see cref="Patience"/>.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() =>
        registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    /// <summary>How long the running command may take to stop by itself.</summary>
    public static TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(1);

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        var wait = source.IsCancellationRequested ? TimeSpan.Zero : Patience;
        new Thread(() =>
        {
            Thread.Sleep(wait);
            Environment.Exit(ExitCode.Interrupted);
        })
        { IsBackground = true }.Start();
        _ = source.CancelAsync();
    }
}
