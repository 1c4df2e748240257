using System.Globalization;
using System.Text.Json;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Library.Tests;

public sealed class LibraryTests : IDisposable
{
    private const string Capacitors = "examples/data/capacitors.csv";
    private const string Study = "{ model: exponential, truth: { rate: 2 }, sampleSizes: [10], replicas: 400, intervals: [profile] }";

    private readonly ScratchFolder scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Rows_keep_their_counts_weights_and_entries()
    {
        LifetimeRow[] rows =
        [
            new(2, 2) { Count = 3 },
            new(5, 5) { Weight = 0.5, Entry = 1 },
            new(7, double.PositiveInfinity) { Count = 2, Entry = 4 },
        ];

        var fit = (await Lifetime.FitAsync(new(DataSource.FromRows(rows), "exponential"), null, Token)).Fit;

        // The rate is the weighted failures over the weighted time at risk.
        Assert.Equal(3.5 / (6 + 2 + 6), fit.Estimates["rate"], 1e-9);
        Assert.Equal(4, fit.Distribution!.Mean, 1e-6);
        Assert.Contains("Row 2", Assert.Throws<InputException>(() => DataSource.FromRows([new(1, 1), new(2, double.NaN)])).Message);
    }

    [Fact]
    public async Task Rows_may_be_left_censored_or_right_truncated()
    {
        LifetimeRow[] rows = [new(double.NegativeInfinity, 1), new(0.5, 0.5) { SeenBy = 4 }, new(1, 2), new(3, 3)];
        var model = Statistics.Models.ModelCatalogue.BuiltIn.Resolve("exponential");

        var fit = (await Lifetime.FitAsync(new(DataSource.FromRows(rows), "exponential"), null, Token)).Fit;

        var law = model.At(("rate", fit.Estimates["rate"]));
        Func<double, double> cdf = law.CumulativeDistribution, density = law.Density;
        Assert.Equal(Math.Log(cdf(1) * density(0.5) / cdf(4) * (cdf(2) - cdf(1)) * density(3)), fit.LogLikelihood, 1e-9);
    }

    [Fact]
    public async Task A_request_copies_its_collections_and_takes_null_for_none()
    {
        var held = new Dictionary<string, double> { ["shape"] = 1 };
        var request = new FitRequest(DataSource.FromText("2\n4\n9", "password=1.csv"), "weibull") { Fix = held, Bounds = null!, At = null!, Define = null! };

        var answer = await Lifetime.FitAsync(request, null, Token);
        held["shape"] = 3;

        Assert.Equal("lifetime fit password=1.csv --model weibull --fix shape=1", answer.Command);
        Assert.Equal(5, answer.Fit.Estimates["scale"], 1e-6);
    }

    [Fact]
    public async Task Tables_figures_and_the_report_are_the_consoles_in_any_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (",", ".", "−");
        CultureInfo.CurrentCulture = culture;
        var request = new FitRequest(DataSource.FromFile(Repository.PathOf(Capacitors)), "weibull")
        {
            Regress = ["time ~ arrhenius(temp) + log(volts)"],
            Target = ["b10"],
            At = ["temp=60.5,volts=16"],
            Bounds = new Dictionary<string, (double, double)> { ["shape"] = (0.5, double.PositiveInfinity) },
            Level = 0.975,
            Plots = true,
        };

        var answer = await Lifetime.FitAsync(request, null, Token);

        var arguments = Reports.Calls.EqualCommand.Arguments(request);
        var latex = await Programs.Run(Programs.Console, [.. arguments, "--format", "latex", "--plots", scratch.Root]);
        Assert.Equal(latex, answer.ToText("latex"));
        Assert.Equal(await Programs.Run(Programs.Console, [.. arguments, "--table", "coefficients"]), answer.ToText(table: "coefficients"));
        Assert.Equal(Directory.GetFiles(scratch.Root).Length, answer.Figures.Count);
        Assert.All(answer.Figures, figure => Assert.Equal(File.ReadAllText(scratch.PathOf(figure.Name)), figure.Svg));
        Assert.Contains("--level 0.975", answer.ToHtml());
        Assert.Contains("far outside the data", Assert.Single(answer.Warnings));
    }

    [Fact]
    public async Task A_comparison_ranks_a_law_of_ones_own_in_each_group()
    {
        var request = new CompareRequest(DataSource.FromFile(Repository.PathOf(Capacitors)))
        {
            Group = "volts",
            Model = ["mine", "weibull[shape=1]"],
            Define = ["{ name: mine, parameters: { theta: positive }, survival: exp(-x / theta) }"],
        };

        var answer = await Lifetime.CompareAsync(request, null, Token);

        Assert.True(answer.Rankings.Count > 1);
        Assert.All(answer.Rankings, ranking => Assert.Equal(ranking.Fits[0].LogLikelihood, ranking.Fits[1].LogLikelihood, 1e-6));
        Assert.Throws<InvalidOperationException>(answer.ToHtml);
        Assert.Contains("'weibull'", (await Assert.ThrowsAsync<InputException>(() => Lifetime.CompareAsync(request with { Model = ["weibul"] }, null, Token))).Message);
    }

    [Fact]
    public async Task A_cancelled_study_resumes_and_gives_the_consoles_cells()
    {
        var (request, state) = (StudyRequest.FromText(Study) with { Replicas = 300_000 }, scratch.PathOf("state"));
        using var stop = new CancellationTokenSource();
        var stopping = new RunOptions { State = state, Workers = 1, Progress = new Listener(progress => stop.CancelAfter(progress.Done > 0 ? 0 : -1)) };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Lifetime.RunStudyAsync(request, stopping, stop.Token));
        var answer = await Lifetime.RunStudyAsync(request, new RunOptions { State = state }, Token);

        var console = await Programs.Run(
            Programs.Console, ["study", "run", scratch.Write("study.yaml", Study), "--replicas=300000", "--format=json", "--state", scratch.PathOf("other")]);
        Assert.True(answer.Result.Run.ResumedReplicas > 0);
        Assert.True(JsonElement.DeepEquals(JsonElement.Parse(console).GetProperty("cells"), JsonElement.Parse(answer.ToText("json")).GetProperty("cells")));

        // E(rate) = n rate/(n − 1).
        var estimates = answer.Result.Cells[0].Estimates[0];
        Assert.Equal(20.0 / 9, estimates.Mean!.Value, 5 * estimates.BiasSe!.Value);
    }

    [Fact]
    public async Task A_server_takes_the_studies_and_the_simulations()
    {
        var settings = Loopback.Settings(redis: null, workers: 1) with { StateFolder = scratch.Root, Token = new Secret("a-token") };
        await using var server = await ServerHost.Start(settings, null, Token);
        var remote = new RunOptions { Server = server.Urls[0], Token = "a-token" };
        var fit = new FitRequest(DataSource.FromText("3\n5\n8\n13\n21\n34\n"), "weibull") { Interval = ["percentile"] };
        using var rows = new StringWriter();

        var study = await Lifetime.RunStudyAsync(StudyRequest.FromText(Study) with { Rows = rows, Plots = true }, remote, Token);

        Assert.Equal(1 + 400, rows.ToString().Count(letter => letter == '\n'));
        Assert.NotEmpty(study.Figures);
        Assert.Equal(400, (await Lifetime.PlanStudyAsync(StudyRequest.FromText(Study), null, Token)).Replicas);
        Assert.Equal((await Lifetime.FitAsync(fit, null, Token)).ToText("json"), (await Lifetime.FitAsync(fit, remote, Token)).ToText("json"));
        await Assert.ThrowsAsync<InputException>(() => Lifetime.FitAsync(fit, new RunOptions { Server = server.Urls[0] }, Token));
    }

    private sealed class Listener(Action<WorkProgress> hear) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => hear(value);
    }
}
