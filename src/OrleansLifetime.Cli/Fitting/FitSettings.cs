using System.CommandLine;
using System.Runtime.CompilerServices;
using OrleansLifetime.Cli.Options;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Cli.Studies;
using OrleansLifetime.Server.Clients;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Requests;
using OrleansLifetime.Statistics.Sampling;

namespace OrleansLifetime.Cli.Fitting;

/// <summary>The options that fit and compare share.</summary>
internal static class FitSettings
{
    private static readonly Option<string[]> Regress = new("--regress")
    {
        Description = "Let covariates act on the time, the hazard or a parameter, as in 'time ~ arrhenius(temp) + batch'. Repeatable.",
        HelpName = "WHAT ~ TERMS",
    };

    private static readonly Option<bool> DropMissing = new("--drop-missing") { Description = "Leave out the rows in which a covariate is missing." };

    private static readonly Option<string[]> EstimatorOption = new("--estimator")
    {
        Description = "Any of mle (maximum likelihood), mps (product of spacings), moments, ls, wls (least squares), cvm, ad, rad (least distances), "
            + "quantile, rrx and rry (rank regression). [default: mle]",
        HelpName = "NAME,...",
    };

    private static readonly Option<string> Censoring = Choice("--censoring", "How the data were censored, so that simulated samples are censored alike.", CensoringScheme.Random);

    private static readonly Option<int?> GofBootstrap = new("--gof-bootstrap")
    {
        Description = "Give p-values for the distances, by fitting this many samples simulated from the fitted law.",
        HelpName = "B",
    };

    public static void AddTo(Command command, Option<string> table)
    {
        foreach (var option in (Option[])[Regress, DropMissing, EstimatorOption, GofBootstrap, Censoring, CommonOptions.Define, CommonOptions.Seed, CommonOptions.Workers])
        {
            command.Options.Add(option);
        }

        DataOptions.AddTo(command);
        OutputOptions.AddTo(command, figures: true);
        command.Options.Add(table);
        Destination.AddTo(command);
    }

    public static Option<string> Table(string[] names) => new Option<string>("--table") { Description = "Print this table alone, in full." }.AcceptOnlyFromAmong(names);

    /// <summary>An option whose values are an enum's names in kebab case.</summary>
    public static Option<string> Choice<T>(string name, string description, T preset)
        where T : struct, Enum =>
        new Option<string>(name) { Description = description, DefaultValueFactory = _ => EnumText.NameOf(preset) }.AcceptOnlyFromAmong(EnumText.NamesOf<T>());

    /// <summary>Adds the shared options to the request, runs it and prints its answer.</summary>
    public static int Run(ParseResult parsed, ModelRequest request, Option<string> table, CancellationToken cancellation)
    {
        Answer answer;
        using (var bar = new ProgressBar())
        {
            answer = Ask(parsed, Fill(request, parsed), new PrintedRemarks(), bar.Report, cancellation);
        }

        OutputOptions.Write(parsed, answer.ReportOf(parsed.GetValue(table)), answer.Json);
        return answer.IsAnswered ? ExitCode.Done : ExitCode.NoEstimate;
    }

    /// <summary>Runs a request on --workers threads, with its simulations on the cluster if one is named.</summary>
    public static Answer Ask(ParseResult parsed, ModelRequest request, Remarks remarks, Action<WorkProgress> progress, CancellationToken cancellation)
    {
        var workshop = new Workshop(CommonOptions.WorkerCount(parsed), cancellation) { Progress = progress };
        return Destination.IsRemote(parsed) ? AskRemotely(parsed, request, remarks, workshop) : Answer.Of(request, remarks, workshop);
    }

    public static ModelRequest Fill(ModelRequest request, ParseResult parsed) => DataOptions.Fill(request, parsed) with
    {
        Regress = parsed.All(Regress),
        DropMissing = parsed.GetValue(DropMissing),
        Estimator = parsed.All(EstimatorOption),
        GofBootstrap = parsed.GetValue(GofBootstrap),
        Censoring = parsed.Given(Censoring),
        Define = CommonOptions.Definitions(parsed),
        DefineFiles = parsed.All(CommonOptions.Define),
        Seed = parsed.Given(CommonOptions.Seed),
        Plots = OutputOptions.WantsFigures(parsed),
    };

    // Apart, so that local work never loads the server's assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Answer AskRemotely(ParseResult parsed, ModelRequest request, Remarks remarks, Workshop workshop)
    {
        var cancellation = workshop.Cancellation;
        using var session = new RemoteSession(serve => Destination.Use(parsed, StateAccess.Compute, serve, cancellation), cancellation);
        return Answer.Of(request, remarks, workshop with { Remote = session.Run });
    }
}
