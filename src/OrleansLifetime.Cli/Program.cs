using System.CommandLine;
using System.Text;
using OrleansLifetime.Cli.Commands;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Cli;

internal static class Program
{
    public static RootCommand CreateRoot()
    {
        var root = new RootCommand("Fits lifetime distributions, builds bootstrap intervals and runs coverage studies.");
        HelpExamples.Install(root);

        // One line a command, in the order of the help.
        root.Subcommands.Add(Fitting.FitCommand.Create());
        root.Subcommands.Add(Fitting.CompareCommand.Create());
        root.Subcommands.Add(DescribeCommand.Create());
        root.Subcommands.Add(Models.ModelCommand.Create());
        root.Subcommands.Add(Studies.StudyCommand.Create());
        root.Subcommands.Add(Serving.ServeCommand.Create());
        root.Subcommands.Add(Calls.CallCommand.Create());
        return root;
    }

    private static int Main(string[] args)
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        if (args is ["fit" or "compare" or "model" or "study" or "call", ..])
        {
            WarmUp.Start(() => _ = ModelCatalogue.BuiltIn);
            WarmUp.Start(WarmUp.VectorCompiler);
        }

        using var interruption = new Interruption();
        try
        {
            var parsed = CreateRoot().Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw new InputException(UsageError.Describe(parsed));
            }

            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return parsed.InvokeAsync(configuration, Interruption.Token).GetAwaiter().GetResult();
        }
        catch (Exception) when (Interruption.Token.IsCancellationRequested)
        {
            Messages.Note("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var (message, exitCode) = Failure.Explain(error);
            Messages.Error(message);
            return exitCode;
        }
    }
}
