using OrleansLifetime.Reports;
using Spectre.Console;

namespace OrleansLifetime.Cli.Output;

/// <summary>A live bar on standard error, erased when disposed. Spectre.Console loads only once there is one to show.</summary>
internal sealed class TerminalBar : IDisposable
{
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task display;
    private readonly ProgressTask task;

    public TerminalBar()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            ColorSystem = Messages.UsesColour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
        });
        var started = new TaskCompletionSource<ProgressTask>();
        display = console.Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 16 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .StartAsync(context =>
            {
                started.SetResult(context.AddTask("starting", maxValue: 1));
                return finished.Task;
            });
        Task.WaitAny(started.Task, display);
        task = started.Task.IsCompleted ? started.Task.Result : throw display.Exception!;
        Messages.Redirection = line => console.WriteLine(line);
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    public void Show(double share, string text) => (task.Value, task.Description) = (share, Markup.Escape(PlainText.OneLine(text)));

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        Messages.Redirection = null;
        finished.TrySetResult();
        display.Wait();
    }

    // The display hides the cursor, and an interrupted command may exit without unwinding.
    private void OnExit(object? sender, EventArgs arguments) => Dispose();
}
