using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.TestSilo;

namespace OrleansLifetime.Library.Tests;

public sealed class DoorTests : IDisposable
{
    private const string ThroughR = """
        library(orleanslifetime)
        units <- read.csv(commandArgs(TRUE), colClasses = c("numeric", "character"))
        fit <- lifetime_fit(survival::Surv(units$hours, units$status == "failed"), model = "weibull",
                            target = "b10", interval = c("profile", "bca"), outer = 199, seed = 7)
        limits <- confint(fit, "b10", method = "bca")
        cat(sprintf("%.17g", c(coef(fit)[c("shape", "scale")], logLik(fit), confint(fit, "shape", method = "profile"), limits)))
        """;

    private const string ThroughPython = """
        import csv, sys
        import orleanslifetime as ol
        with open(sys.argv[1]) as file:
            units = list(csv.DictReader(file))
        fit = ol.fit([float(unit["hours"]) for unit in units], "weibull", failed=[unit["status"] == "failed" for unit in units],
                     target="b10", interval=["profile", "bca"], outer=199, seed=7)
        shape, b10 = fit.interval("shape", "profile"), fit.interval("b10", "bca")
        print(fit.estimates["shape"], fit.estimates["scale"], fit.log_likelihood, shape.lower, shape.upper, b10.lower, b10.upper)
        """;

    private static readonly (double Hours, bool Failed)[] Units =
        [(12.5, true), (31.25, true), (47, true), (58.75, false), (76, true), (90.5, true), (104, true), (131, true), (150, false), (150, false), (204.125, true)];

    private readonly ScratchFolder scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_console_HTTP_R_Python_and_the_library_give_the_same_bits()
    {
        Assert.SkipUnless(
            await Programs.Works("Rscript", "-e", "for (name in c('curl', 'jsonlite', 'processx', 'survival')) loadNamespace(name)"),
            "Rscript is not on the PATH, or lacks curl, jsonlite, processx or survival.");
        Assert.SkipUnless(await Programs.Works("python3", "-c", "import sys; assert sys.version_info >= (3, 10)"), "python3, 3.10 or later, is not on the PATH.");
        var text = "hours,status\n" + string.Concat(Units.Select(unit => FormattableString.Invariant($"{unit.Hours},{(unit.Failed ? "failed" : "running")}\n")));
        var file = scratch.Write("units.csv", text);
        var clients = new Dictionary<string, string>
        {
            ["LIFETIME_PROGRAM"] = Programs.Console,
            ["R_LIBS"] = scratch.Root,
            ["PYTHONPATH"] = Repository.PathOf("src/clients/python"),
            ["PYTHONDONTWRITEBYTECODE"] = "1",
        };
        await Programs.Run("R", ["CMD", "INSTALL", "--no-docs", "--no-byte-compile", $"--library={scratch.Root}", "src/clients/r"]);

        var console = JsonElement.Parse(await Programs.Run(
            Programs.Console, ["fit", file, "--model=weibull", "--target=b10", "--interval=profile,bca", "--outer=199", "--seed=7", "--format=json"]));
        var http = await ThroughHttp(new { data = text, model = "weibull", target = "b10", interval = new[] { "profile", "bca" }, outer = 199, seed = 7 });
        var r = await Programs.Run("Rscript", [scratch.Write("fit.R", ThroughR), file], clients);
        var python = await Programs.Run("python3", [scratch.Write("fit.py", ThroughPython), file], clients);
        var rows = DataSource.FromRows(Units.Select(unit => new LifetimeRow(unit.Hours, unit.Failed ? unit.Hours : double.PositiveInfinity)));
        var library = await Lifetime.FitAsync(new(rows, "weibull") { Target = ["b10"], Interval = ["profile", "bca"], Outer = 199, Seed = 7 }, null, Token);

        Assert.All(NumbersOf(console), number => Assert.True(double.IsFinite(number)));
        Assert.True(JsonElement.DeepEquals(console, http));
        Assert.True(JsonElement.DeepEquals(console, JsonElement.Parse(library.ToText("json"))));
        Assert.Equal(NumbersOf(console), NumbersOf(r));
        Assert.Equal(NumbersOf(console), NumbersOf(python));
    }

    private static double[] NumbersOf(string line) => Array.ConvertAll(line.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));

    private static double[] NumbersOf(JsonElement fit)
    {
        IEnumerable<JsonElement> Limits(string target, string method) => fit.GetProperty("intervals").EnumerateArray()
            .Where(row => row.GetProperty("target").ValueEquals(target) && row.GetProperty("method").ValueEquals(method))
            .SelectMany(row => new[] { row.GetProperty("lower"), row.GetProperty("upper") });
        var estimates = fit.GetProperty("estimates");
        JsonElement[] numbers =
            [estimates.GetProperty("shape"), estimates.GetProperty("scale"), fit.GetProperty("logLikelihood"), .. Limits("shape", "profile"), .. Limits("quantile(0.1)", "bca")];
        return Array.ConvertAll(numbers, number => number.GetDouble());
    }

    private async Task<JsonElement> ThroughHttp(object request)
    {
        await using var server = await ServerHost.Start(Loopback.Settings(redis: null, workers: 1) with { StateFolder = scratch.PathOf("state") }, null, Token);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Urls[0]) };
        var state = await (await http.PostAsJsonAsync("api/fits", request, Token)).Content.ReadFromJsonAsync<JsonElement>(Token);
        var path = $"api/fits/{state.GetProperty("id")}";
        await Waiting.Until("the fit ends", async () => (state = await http.GetFromJsonAsync<JsonElement>(path, Token)).GetProperty("status").GetString() is "completed" or "failed");
        return state.GetProperty("result");
    }
}
