using System.CommandLine;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansLifetime.Cli.Fitting;
using OrleansLifetime.Reports.Calls;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Cli.Tests;

public sealed class CallTests
{
    private const string Times = "3\n5\n8\n13\n21\n34\n2\n7\n11\n16\n19\n29\n";

    // They name files, or say where the work runs.
    private static readonly string[] ConsoleOnly = ["--save-resamples", "--model-list", "--workers", "--server", "--cluster"];

    [Theory]
    [InlineData("fit")]
    [InlineData("compare")]
    public void Every_option_is_a_key_and_comes_back_in_the_equal_command(string name)
    {
        var (root, kind) = (Program.CreateRoot(), name == "fit" ? CallKind.Fits : CallKind.Comparisons);
        var options = root.Subcommands.Single(command => command.Name == name).Options.Where(option => !option.Hidden && !ConsoleOnly.Contains(option.Name)).ToList();
        var keys = Call.KeysOf(kind).ToDictionary(key => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(key.Name));
        Assert.All(options, option => Assert.Contains(option.Name, keys));

        var json = new JsonObject { ["data"] = Times };
        foreach (var option in options.Where(option => option.Name is not ("--define" or "--plots" or "--report" or "--format" or "--table")))
        {
            json[keys[option.Name].Name] = ValueFor(option, keys[option.Name].Type);
        }

        var arguments = EqualCommand.Arguments(Call.Parse(kind, Encoding.UTF8.GetBytes(json.ToJsonString())).Request);
        var parsed = root.Parse(arguments);
        var read = FitSettings.Fill(kind == CallKind.Fits ? FitCommand.Read(parsed) : CompareCommand.Read(parsed), parsed);

        Assert.Empty(parsed.Errors);
        Assert.Equal(json.Count - 1, arguments.Count(argument => argument.StartsWith("--", StringComparison.Ordinal)));
        Assert.Equal(arguments, EqualCommand.Arguments(read));
    }

    [Theory]
    [InlineData("""{"data": "1", "model": "weibull", "seenby": "x"}""", "Did you mean 'seenBy'?")]
    [InlineData("""{"data": "1", "model": "weibull", "saveResamples": "x"}""", "names a file")]
    [InlineData("""{"data": "1", "model": "weibull", "report": "x.html"}""", "report takes true or false")]
    [InlineData("""{"data": "1", "model": "weibull", "outer": 1.5}""", "outer takes a whole number")]
    [InlineData("""{"data": "1", "model": "weibull", "bounds": {"shape": [1]}}""", "bounds.shape takes a list of two ends")]
    [InlineData("""{"data": "1", "model": "weibull", "target": [null]}""", "target takes text")]
    [InlineData("""{"data": "1", "model": "weibull", "model": "gamma"}""", "JSON")]
    [InlineData("""{"data": "\ud800", "model": "weibull"}""", "JSON")]
    [InlineData("""{"data": "1", "dataBase64": "MQ==", "model": "weibull"}""", "either data")]
    [InlineData("""{"dataBase64": "?", "model": "weibull"}""", "not Base64")]
    [InlineData("""{"data": "1"}""", "names no model")]
    [InlineData("[]", "one JSON object")]
    public void A_slip_names_its_key(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Call.Parse(CallKind.Fits, Encoding.UTF8.GetBytes(json))).Message);

    [Fact]
    public void A_call_takes_objects_for_definitions_and_fixed_values()
    {
        var request = new
        {
            data = Times,
            model = "mine",
            define = new { name = "mine", parameters = new { k = "positive", theta = "positive" }, survival = "exp(-(x / theta)^k)" },
            fix = new { k = 1 },
            format = "csv",
            report = true,
        };

        var outcome = Lifetime.Run(["call", "fits"], JsonSerializer.Serialize(request));

        var state = JsonElement.Parse(outcome.Output.TrimEnd().Split('\n')[^1]);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal(14, state.GetProperty("result").GetProperty("estimates").GetProperty("theta").GetDouble(), 1e-6);
        Assert.Equal("lifetime fit data.csv --model mine --fix k=1 --define model.yaml", state.GetProperty("command").GetString());
        Assert.Matches(@"theta,(14|13\.9999)", state.GetProperty("text").GetString());
        Assert.Contains("<svg", state.GetProperty("report").GetString());
        Assert.False(state.TryGetProperty("figures", out _));
    }

    [Fact]
    public void A_mistake_is_the_last_state_and_bad_input()
    {
        var outcome = Lifetime.Run(["call", "comparisons"], """{"data": "time\n1\nsoon\n"}""");

        Assert.Equal((2, "failed"), (outcome.ExitCode, outcome.Json.GetProperty("status").GetString()));
        Assert.Contains("line 3", outcome.Json.GetProperty("error").GetString());
    }

    [Fact]
    public async Task The_end_of_an_attached_input_interrupts_the_work()
    {
        var token = TestContext.Current.CancellationToken;
        using var process = Lifetime.Start(["call", "fits", "--attached", "--workers", "1"]);
        await process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(new { data = Times, model = "weibull", interval = "double-percentile", outer = 1_000_000 }));
        await process.StandardInput.FlushAsync(token);

        var first = JsonElement.Parse((await process.StandardOutput.ReadLineAsync(token))!);
        process.StandardInput.Close();
        var rest = await process.StandardOutput.ReadToEndAsync(token);
        await process.WaitForExitAsync(token);

        Assert.Equal(1_000_000, first.GetProperty("progress").GetProperty("total").GetInt32());
        Assert.Contains("\"cancelled\"", rest.TrimEnd().Split('\n')[^1]);
        Assert.Equal(130, process.ExitCode);
    }

    /// <summary>Each is told apart from the others, and from a default.</summary>
    private static JsonValue ValueFor(Option option, Type type) => option.Name switch
    {
        "--bounds" => JsonValue.Create("a=1:inf"),
        "--fix" => JsonValue.Create("b=-2"),
        _ when type == typeof(bool) => JsonValue.Create(true),
        _ when type.IsValueType => JsonValue.Create(option.Name.Sum(letter => letter)),
        _ => JsonValue.Create(option.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty).LastOrDefault()?.Label ?? $"my {option.Name[2..]}"),
    };
}
