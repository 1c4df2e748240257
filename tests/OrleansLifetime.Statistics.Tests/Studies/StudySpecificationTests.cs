using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Statistics.Tests.Studies;

public class StudySpecificationTests
{
    private const string Plain = "model: weibull\ntruth: { shape: 2, scale: 1 }\nsampleSizes: [10, 20]\n";

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_is_valid_and_states_its_search_box(string name)
    {
        static string Example(string file) => File.ReadAllText(Repository.PathOf($"examples/{file}"));
        var study = StudySpecification.Parse(Example(name), name, Example);
        Assert.Equal(study.Fitted.Parameters.Count, study.FitOptions.Bounds.Count + study.FitOptions.Fixed.Count);
        Assert.Equal(study.Id, Parse(study.CanonicalJson).Id);
    }

    [Theory]
    [InlineData("define: [{ name: wide, parameters: { k: [-1.2, 1.2] }, cdf: (1 + k) * G - k * G^2 }]\nmodel: wide(exponential)\ntruth: { k: 0.5, rate: 1 }")]
    [InlineData("define: [{ name: two, parameters: { k: positive }, survival: (k * exp(-x) - exp(-k * x)) / (k - 1) }]\nmodel: two\ntruth: { k: 1 }")]
    [InlineData("model: loglogistic\ntruth: { shape: 0.5, scale: 1 }\ntargets: [mean]")]
    public void A_stored_study_opens_though_a_new_one_like_it_is_refused(string start)
    {
        var text = start + "\nsampleSizes: [10]";
        Assert.Throws<InputException>(() => Parse(text));
        var stored = StudySpecification.ParseStored(text, "stored");
        Assert.Equal(stored.Id, StudySpecification.ParseStored(stored.CanonicalJson, "stored").Id);
    }

    [Fact]
    public void The_design_of_the_main_paper_has_five_billion_fits() =>
        Assert.Equal(4 * 10_000L * (1 + 500 + (500 * 250)), Parse(File.ReadAllText(Repository.PathOf("examples/nhg-paper.yaml"))).TotalFits);

    [Theory]
    [InlineData("replica: 10", "Did you mean 'replicas'?")]
    [InlineData("replicas: 10.5", "whole number")]
    [InlineData("replicas: 0", "whole number")]
    [InlineData("level: 95", "between 0 and 1")]
    [InlineData("level: .nan", "finite number")]
    [InlineData("intervals: [percentil]", "Did you mean 'percentile'?")]
    [InlineData("intervals: [bca, bca]", "twice")]
    [InlineData("bootstrap: { outer: 38 }\nintervals: [basic]", "at least 39")]
    [InlineData("level: 0.9999\nintervals: [basic]", "at least 19999")]
    [InlineData("bootstrap: { inner: 0 }\nintervals: [double-basic]", "whole number")]
    [InlineData("bootstrap: { outter: 99 }", "Did you mean 'outer'?")]
    [InlineData("bootstrap: 999", "names with values")]
    [InlineData("bounds: { shape: [5, 1] }", "lower bound first")]
    [InlineData("bounds: { shape: [-1, 5] }", "outside its range")]
    [InlineData("bounds: { shape: 5 }", "a lower and an upper")]
    [InlineData("bounds: { shap: [1, 5] }", "no parameter 'shap'")]
    [InlineData("fix: { shape: 2, scale: 1 }", "every parameter is fixed")]
    [InlineData("targets: [quantile(10)]", "probability")]
    [InlineData("targets: [shape]\nfix: { shape: 2 }", "is fixed")]
    [InlineData("fit: weibul", "Did you mean 'weibull'?")]
    [InlineData("estimator: moments\ncensoring: { scheme: type1, time: 1 }", "no sample moments")]
    [InlineData("intervals: [profile]\nestimator: moments", "needs a likelihood")]
    [InlineData("censoring: { scheme: type2, failures: 11 }", "from 1 to 10")]
    [InlineData("censoring: { scheme: type2, share: 0.99 }", "no failure")]
    [InlineData("censoring: { scheme: type2, time: 1 }", "unknown key 'time'")]
    [InlineData("censoring: { scheme: type1, time: 1, share: 0.2 }", "exactly one")]
    [InlineData("censoring: { scheme: progressive, withdrawals: [4, 4] }", "a sample has 20")]
    [InlineData("censoring: { share: 0.2 }", "'scheme' is missing")]
    [InlineData("audit: 5", "from 0 to 1")]
    [InlineData("swarm: { particles: 0 }", "whole number")]
    [InlineData("define: lindley.yaml", "no file can be read")]
    [InlineData("define: { name: odd, parameters: { a: positive }, cdf: exp(-a * x) }", "odd")]
    [InlineData("model: gamma", "Duplicate key")]
    [InlineData("name: a: b", "not valid YAML")]
    [InlineData("? &a [*a]\n: 1", "plain name")]
    public void A_mistake_is_refused_with_its_line_and_cause(string lines, string cause) => AssertRefused(Plain + lines, 4, cause);

    [Theory]
    [InlineData("model: weibull\nsampleSizes: 10\ntruth:\n  shape: 2\n  scale: -1", 5, "outside the range")]
    [InlineData("model: weibull\nsampleSizes: 10\ntruth:\n- { shape: 2, scale: 1 }\n- { shape: 9, scale: 1 }\nbounds: { shape: [1, 5] }", 5, "outside its bounds")]
    [InlineData("model: weibull\nsampleSizes: 10\ntruth: { shape: 2 }", 3, "needs a value for scale")]
    [InlineData("model: weibull\ntruth: { shape: 2, scale: 1 }", 1, "'sampleSizes' is missing")]
    [InlineData("model: weibull\nsampleSizes: [10, 5..12]", 2, "10 occurs twice")]
    [InlineData("model: weibull\nsampleSizes: 1..1000000", 2, "at most 10000 cells")]
    [InlineData("model: loglogistic\ntruth: { shape: 0.5, scale: 1 }\nsampleSizes: 10\ntargets: [mean]", 4, "no finite mean")]
    [InlineData("model: exponential\ntruth: { rate: 1 }\nsampleSizes: 9\nwidthReplicas: 5", 4, "only calibrated-profile")]
    [InlineData("model: exponential\ntruth: { rate: 1 }\nsampleSizes: 9\nestimator: mps\nintervals: [calibrated-profile]", 5, "the estimator mle")]
    [InlineData("model: exponential\ntruth: { rate: 1 }\nsampleSizes: 9\nlevel: 0.9999\nintervals: [calibrated-profile]", 4, "at least 9999")]
    [InlineData("model: normal\nfit: weibull", 2, "negative values")]
    [InlineData("{\n\t\"model\": \"weibull\",\n\t\"seeed\": 1\n}", 3, "Did you mean 'seed'?")]
    public void A_mistake_in_the_required_keys_is_refused_too(string text, int line, string cause) => AssertRefused(text, line, cause);

    [Fact]
    public void Deep_nesting_is_refused_before_it_is_loaded() => AssertRefused("model: " + new string('[', 100_000), 1, "too deeply");

    [Fact]
    public void An_alias_counts_as_all_that_it_stands_for()
    {
        string Chain(int links, string link) =>
            "targets:\n- &a0 x\n"
                + string.Concat(Enumerable.Range(1, links).Select(i => $"- &a{i} {link.Replace("*", $"*a{i - 1}")}\n"));

        // The root, the list of targets and x itself are three of the sixteen levels.
        AssertRefused(Chain(13, "[*]"), 1, "'model' is missing");
        AssertRefused(Chain(14, "[*]"), 16, "too deeply");
        AssertRefused(Chain(8, "[*, *, *, *, *, *, *, *, *, *]"), 9, "aliases repeat more than");
        AssertRefused("define: &a { name: *a }", 1, "stands for nothing");
        Assert.Equal(2, Parse("model: exponential\nsampleSizes: 10\ntruth: [&same { rate: 1 }, *same]").Cells.Count);
    }

    [Fact]
    public void The_rows_of_results_and_the_definitions_are_limited()
    {
        string Wide(int sizes) => "model: exponential\ntruth: { rate: 1 }\nintervals: [wald, log-wald, profile]\n"
            + $"sampleSizes: 1..{sizes}\n"
            + $"targets: [{string.Join(", ", Enumerable.Range(1, 99).Select(time => $"survival({time})"))}]";
        const string Definition = "{ name: mine, parameters: { a: positive }, survival: exp(-a * x) }";

        Assert.Equal(5000, Parse(Wide(5000)).Cells.Count);
        AssertRefused(Wide(5001), 5, "2,000,400 rows of results");
        AssertRefused(
            $"{Plain}define: [{string.Join(", ", Enumerable.Repeat(Definition, 101))}]", 4, "at most 100 definitions");
    }

    [Fact]
    public void The_console_takes_a_library_of_any_size_and_sends_what_the_study_uses()
    {
        static string Law(int i) => $"{{ name: law{i}, parameters: {{ a: positive }}, survival: exp(-a * x) }}";
        var library = string.Join(", ", Enumerable.Range(0, 101).Select(Law));
        var text = $"model: law7\ntruth: {{ a: 1 }}\nsampleSizes: [5]\ndefine: [{library}]";

        var study = StudySpecification.Parse(text, "study.yaml", readFile: _ => "");

        Assert.Equal(study.Id, Parse(study.CanonicalJson).Id);
    }

    [Fact]
    public void Survivors_that_share_a_row_need_no_memory_of_their_own()
    {
        long Needed(int units) => RoughMemory.OfReplicas(Parse(
            $"model: exponential\ntruth: {{ rate: 1 }}\nsampleSizes: [{units}]\nintervals: [percentile]\n"
            + "censoring: { scheme: type2, failures: 100 }"))[0].Total;

        Assert.Equal(Needed(200), Needed(900_000));
    }

    [Fact]
    public void Cells_are_each_setting_at_each_size_in_order()
    {
        var study = Parse("model: exponential\ntruth: [{ rate: 2 }, { rate: 4 }]\ntargets: [mean, b50]\nsampleSizes: [50, { from: 10, to: 25, step: 10 }, 3..4]");
        Assert.Equal([50, 10, 20, 3, 4, 50, 10, 20, 3, 4], study.Cells.Select(cell => cell.SampleSize));
        Assert.Equal(["rate", "mean", "quantile(0.5)"], study.TargetNames);
        Assert.All(study.TrueValues(5).Zip([4, 0.25, Math.Log(2) / 4]), pair => Assert.Equal(pair.Second, pair.First, 1e-9));
    }

    [Fact]
    public void Spelling_does_not_change_the_id_and_every_setting_does()
    {
        const string Respelt = """{ "sampleSizes": [10, 2e1], "seed": 1, "truth": [{ "scale": 1.0, "shape": 2 }], "model": "Weibull", "bootstrap": { "outer": 5 }, "fix": null }""";
        Assert.Equal(Parse(Plain).Id, Parse(Respelt).Id);

        const string Double = "intervals: [double-basic]\n";
        string[] changes =
        [
            "", "seed: -9223372036854775807", "replicas: 7", "level: 0.9", "side: upper", "name: 'null'", "name: \"é \\\" #: 😀\"", "fit: gamma", "estimator: mps", "fix: { shape: 2 }", "targets: [b10]",
            "bounds: { shape: [1, .inf] }", "swarm: { inertia: 0.5 }", "intervals: [wald]", Double, Double + "audit: 0", Double + "bootstrap: { inner: 9 }",
            Double + "bootstrap: { outer: 99 }", Double + "bootstrap: { refit: swarm }", Double + "bootstrap: { resample: parametric }",
            "censoring: { scheme: type1, time: 1 }", "censoring: { scheme: type1, share: 0.5 }", "censoring: { scheme: type2, failures: 5 }",
            "censoring: { scheme: random, model: exponential, parameters: { rate: 1e-7 } }",
        ];
        var studies = Array.ConvertAll(changes, change => Parse(Plain + change));
        Assert.Distinct(studies.Select(study => study.Id));
        Assert.All(studies, study => Assert.Equal(study.CanonicalJson, Parse(study.CanonicalJson).CanonicalJson));
        Assert.Equal([studies[1].Id, studies[2].Id], [studies[0].WithSeed(-long.MaxValue).Id, studies[0].WithReplicas(7).Id]);
    }

    [Fact]
    public void A_definition_travels_with_the_study_however_it_was_given()
    {
        const string Study = "model: lindley\ntruth: { theta: 1 }\nsampleSizes: 10\n";
        const string Definition = "{ name: lindley, parameters: { theta: positive }, survival: (1 + theta * x / (1 + theta)) * exp(-theta * x) }";
        var inline = Parse(Study + "define: " + Definition);
        Assert.Equal(inline.Id, Parse(inline.CanonicalJson).Id);
        Assert.Equal(inline.Id, StudySpecification.Parse(Study + "define: [own.yaml]", "study.yaml", name => name == "own.yaml" ? Definition : "").Id);
        Assert.Equal(inline.Id, StudySpecification.Parse(Study, "study.yaml", definitions: [(Definition, "own.yaml")]).Id);
        Assert.NotEqual(inline.Id, Parse(Study + "define: " + Definition.Replace("(1 + theta))", "(2 + theta))")).Id);
    }

    private static StudySpecification Parse(string text) => StudySpecification.Parse(text, "study.yaml");

    private static void AssertRefused(string text, int line, string cause)
    {
        var message = Assert.Throws<InputException>(() => Parse(text)).Message;
        Assert.StartsWith($"study.yaml, line {line}: ", message);
        Assert.Contains(cause, message);
    }
}
