using System.CommandLine;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;

namespace OrleansLifetime.Cli.Studies;

/// <summary>The shape of <c>lifetime study</c>. What the commands do is in other classes, so that building this loads no Orleans.</summary>
internal static class StudyCommand
{
    private const string ExampleId = "3f9c2a71d04b86e5";

    public static Argument<string> File { get; } = new("FILE") { Description = "The study file, in YAML or JSON; - for standard input." };

    public static Argument<string> Id { get; } = new("ID") { Description = "The study's id, as 'study submit' and 'study list' print it." };

    public static Argument<int> Cell { get; } = new("CELL") { Description = "The cell, counting from 0 in the order of the results." };

    public static Argument<int> Replica { get; } = new("REPLICA") { Description = "The replica, counting from 0." };

    public static Option<int?> Replicas { get; } = new("--replicas") { Description = "Replicas in each cell, instead of the file's.", HelpName = "N" };

    public static Option<long?> Seed { get; } = new("--seed") { Description = "The seed, instead of the file's.", HelpName = "N" };

    public static Option<bool> DryRun { get; } = new("--dry-run") { Description = "Check the file, show the number of fits and an estimate of the time, and stop." };

    public static Option<bool> Rows { get; } = new("--rows") { Description = "Print CSV with a row for each replica, target and method, instead of the summaries." };

    public static Option<string> Estimator { get; } =
        new Option<string>("--estimator") { Description = "Which of the study's estimators to show. [default: its first]", HelpName = "NAME" };

    public static Option<bool> All { get; } = new("--all") { Description = "List every ended study, not only the newest 100." };

    public static Command Create() => new("study", "Runs Monte Carlo studies of bias and coverage, on this machine or a cluster.")
    {
        Subcommand(
            new("run", "Submits a study, watches it and prints its results. Run it again to resume.") { File, Replicas, Seed, DryRun, Rows, CommonOptions.Define, CommonOptions.Workers },
            (parsed, cancellation) => StudyRunning.Run(parsed, cancellation),
            ["run examples/nhg-quick.yaml", "run examples/nhg-paper.yaml --replicas 100 --dry-run", "run examples/nhg-paper.yaml --server http://127.0.0.1:8080"],
            figures: true),
        Subcommand(
            new("submit", "Submits a study, prints its id and returns.") { File, Replicas, Seed, DryRun, CommonOptions.Define, CommonOptions.Workers },
            (parsed, cancellation) => StudyRunning.Submit(parsed, cancellation),
            ["submit examples/nhg-paper.yaml --cluster 127.0.0.1:6379"]),
        Subcommand(new("list", "Lists the studies.") { All }, (parsed, cancellation) => StudyQueries.List(parsed, cancellation), ["list"]),
        Subcommand(
            new("status", "Shows a study's progress, speed and time left.") { Id },
            (parsed, cancellation) => StudyQueries.Status(parsed, cancellation),
            [$"status {ExampleId}"]),
        Subcommand(
            new("watch", "Shows a study's progress until it ends, then its results. On this machine it also computes.") { Id, Rows, CommonOptions.Workers },
            (parsed, cancellation) => StudyRunning.Watch(parsed, cancellation),
            [$"watch {ExampleId}"],
            figures: true),
        Subcommand(
            new("results", "Prints a study's results so far.") { Id, Rows },
            (parsed, cancellation) => StudyQueries.Results(parsed, cancellation),
            [$"results {ExampleId} --format latex", $"results {ExampleId} --rows > rows.csv"],
            figures: true),
        Subcommand(
            new("cancel", "Stops a study and keeps what it has stored. Submitting it again resumes it.") { Id },
            (parsed, cancellation) => StudyQueries.Cancel(parsed, cancellation),
            [$"cancel {ExampleId}"]),
        Subcommand(
            new("delete", "Stops a study and removes all that it has stored.") { Id },
            (parsed, cancellation) => StudyQueries.Delete(parsed, cancellation),
            [$"delete {ExampleId}"]),
        Subcommand(
            new("replay", "Runs one replica again on this machine, and shows its sample and fits.") { Id, Cell, Replica, Estimator },
            (parsed, cancellation) => StudyQueries.Replay(parsed, cancellation),
            [$"replay {ExampleId} 0 17"]),
    };

    private static Command Subcommand(Command command, Func<ParseResult, CancellationToken, Task> action, string[] examples, bool figures = false)
    {
        OutputOptions.AddTo(command, figures);
        Destination.AddTo(command, state: true);
        command.SetAction(action);
        return command.WithExamples(Array.ConvertAll(examples, example => $"lifetime study {example}"));
    }
}
