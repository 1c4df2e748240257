using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrleansLifetime.Contracts;
using OrleansLifetime.TestSilo;
using YamlDotNet.RepresentationModel;
using static OrleansLifetime.Deploy.Tests.Tools;

namespace OrleansLifetime.Deploy.Tests;

[Collection<OnLocalCluster>]
public sealed class PrometheusTests(LocalCluster cluster)
{
    private const string Name = "a \"quoted\" \\name} 1";

    [Fact]
    public void Promtool_accepts_the_configuration_and_each_alert_fires_when_it_should()
    {
        Require("promtool");
        Run("promtool", ["check", "config", "--syntax-only", "deploy/monitoring/prometheus.yml"]);
        Run("promtool", ["check", "rules", "--lint-fatal", "deploy/monitoring/alerts.yml"]);
        Run("promtool", ["test", "rules", "tests/OrleansLifetime.Deploy.Tests/alert-tests.yml"]);
    }

    [Fact]
    public async Task The_silos_count_between_them_what_the_results_say_and_one_speaks_for_the_cluster()
    {
        await cluster.Start();
        var before = await ScrapeAll();
        var id = (await cluster.Service.Submit(Study(replicas: 60), Token)).Id;
        await cluster.Service.UntilEnded(id);
        var cell = (await cluster.Service.GetStudyResult(id, Token)).Cells.Single();
        var after = await ScrapeAll();
        double Added(string metric) => Values(after, metric).Sum() - Values(before, metric).Sum();

        Assert.Equal(60 * 200, Added("lifetime_fits_total"));
        Assert.Equal(60, Added("lifetime_replicas_total"));
        Assert.Equal(cell.Failed + cell.RefitsWithoutEstimate, Added("lifetime_failed_fits_total"));
        Assert.Equal((cell.Audit.Checked, cell.Audit.Improved), ((long)Added("lifetime_audits_total"), (long)Added("lifetime_audit_misses_total")));
        Assert.True(cell.Audit.Checked > 0 && Added("lifetime_unit_duration_seconds_count") > 0);
        Assert.Equal([0], Values(after, "lifetime_backlog_seconds"));
        Assert.All(cell.Intervals, row => Assert.Equal(
            [row.Coverage!.Value], Values(after, "lifetime_coverage_ratio", $"study=\"{id}\"", "cell=\"0\"", $"target=\"{row.Target}\"", $"method=\"{row.Method}\"")));

        await cluster.Service.Delete(id, Token);
        Assert.DoesNotContain(id, await ScrapeAll(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Promtool_finds_no_fault_with_our_own_metrics()
    {
        Require("promtool");
        await cluster.Start();
        using var scratch = new ScratchFolder();
        var ours = (await cluster.Scrape(cluster.Silos[0])).Split('\n').Where(line => Regex.IsMatch(line, "^(# [A-Z]+ )?lifetime_"));
        Run("sh", ["-c", "promtool check metrics < \"$0\"", scratch.Write("metrics.txt", string.Join('\n', ours) + "\n")]);
    }

    [Fact]
    public async Task Every_query_of_grafana_the_alerts_and_keda_runs_on_a_working_cluster_and_names_only_its_metrics()
    {
        Require("prometheus");
        await cluster.Start();
        var prometheus = await StartPrometheus();
        var id = (await cluster.Service.Submit(Study(replicas: 10_000_000), Token)).Id;
        async Task<JsonElement> Ask(string path) => JsonElement.Parse(await cluster.Network.Http.GetStringAsync($"http://{prometheus.Plan.Address}:9090/api/v1/{path}", Token)).GetProperty("data");
        async Task<JsonElement[]> Query(string query) => [.. (await Ask($"query?query={Uri.EscapeDataString(query)}")).GetProperty("result").EnumerateArray()];
        try
        {
            await prometheus.Until("both silos have been seen at work", async () => (await Query("rate(lifetime_unit_duration_seconds_count{kind='replicas'}[1m]) > 0")).Length == 2
                && (await Query($"lifetime_coverage_ratio{{study='{id}'}} and on () lifetime_backlog_seconds > 0")).Length > 0);
            var emitted = (await Ask("label/__name__/values")).EnumerateArray().Select(name => name.GetString()!).ToHashSet();
            var keda = Manifests.Of("overlays/keda").All<Custom<ScaledObjectSpec>>().Single().Spec.Triggers.Single().Metadata["query"];
            foreach (var query in GrafanaQueries(id).Append(keda))
            {
                Assert.Subset(emitted, MetricsIn(query));
                Assert.True((await Query(query)).Length > 0, $"{query} gives nothing.");
            }

            foreach (var query in AlertQueries())
            {
                Assert.Subset(emitted, MetricsIn(query));
                await Query(query);
            }

            Assert.Single(await Query(keda));
            Assert.Equal(Name, (await Query("lifetime_study_progress_ratio")).Single().GetProperty("metric").GetProperty("name").GetString());
            Assert.Equal(AlertQueries().Count(), (await Ask("rules")).GetProperty("groups")[0].GetProperty("rules").GetArrayLength());
        }
        finally
        {
            await cluster.Service.Delete(id, Token);
        }
    }

    private static string Study(int replicas) => $$"""
        name: '{{Name}}'
        model: weibull
        truth: { shape: 1.5, scale: 2 }
        sampleSizes: [15]
        replicas: {{replicas}}
        intervals: [wald, percentile]
        bootstrap: { outer: 199 }
        audit: 0.01
        """;

    private static IEnumerable<double> Values(string page, string metric, params string[] labels) => Regex.Matches(page, $@"^{metric}(\{{.*\}})? (\S+)", RegexOptions.Multiline)
        .Where(match => labels.All(label => match.Groups[1].Value.Contains(label, StringComparison.Ordinal)))
        .Select(match => double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture));

    /// <summary>The words that are left without labels, ranges, functions, durations and operators.</summary>
    private static HashSet<string> MetricsIn(string query)
    {
        var bare = Regex.Replace(query, @"\{[^}]*\}|\[[^]]*\]|\bby \([^)]*\)", " ! ");
        var names = Regex.Matches(Regex.Replace(bare, @"\b(sum|max|count) +!", ""), @"\b[a-z_]\w*\b(?!\()").Select(word => word.Value).Except(["and", "offset"]).ToHashSet();
        Assert.NotEmpty(names);
        return names;
    }

    private static IEnumerable<string> GrafanaQueries(string study)
    {
        var dashboard = JsonElement.Parse(File.ReadAllText(Repository.PathOf("deploy/monitoring/grafana-dashboard.json")));
        var variables = dashboard.GetProperty("templating").GetProperty("list").EnumerateArray().Where(variable => variable.GetProperty("type").GetString() == "query")
            .Select(variable => Regex.Replace(variable.GetProperty("query").GetString()!, @"^label_values\((\w+), (\w+)\)$", "$1{$2!=''}"));
        return dashboard.GetProperty("panels").EnumerateArray().SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select(target => target.GetProperty("expr").GetString()!.Replace("$__rate_interval", "1m", StringComparison.Ordinal).Replace("$study", study, StringComparison.Ordinal))
            .Concat(variables);
    }

    private static YamlStream ReadYaml(string path)
    {
        var yaml = new YamlStream();
        yaml.Load(new StringReader(File.ReadAllText(path)));
        return yaml;
    }

    private static IEnumerable<string> AlertQueries() =>
        ((YamlSequenceNode)ReadYaml(Repository.PathOf("deploy/monitoring/alerts.yml")).Documents[0].RootNode["groups"][0]["rules"]).Select(rule => (string)rule["expr"]!);

    private async Task<string> ScrapeAll() => string.Concat(await Task.WhenAll(cluster.Silos.Select(cluster.Scrape)));

    /// <summary>The pod of the monitoring overlay. It scrapes more often, and is given the addresses that DNS would give it.</summary>
    private async Task<Container> StartPrometheus()
    {
        var (network, manifests) = (cluster.Network, Manifests.Of("overlays/monitoring"));
        var plan = network.Plan(manifests, "prometheus", "prometheus", "prometheus");
        var path = network.Localise("/etc/prometheus/prometheus.yml", plan);
        var yaml = ReadYaml(path);
        var root = yaml.Documents[0].RootNode;
        var job = (YamlMappingNode)root["scrape_configs"][0];
        var discovery = job["dns_sd_configs"][0];
        Assert.Equal("None", manifests.Named<k8s.Models.V1Service>((string)discovery["names"][0]!).Spec.ClusterIP);

        job.Children.Remove("dns_sd_configs");
        job.Add("static_configs", new YamlSequenceNode(new YamlMappingNode("targets", new YamlSequenceNode(cluster.Silos.Select(silo => (YamlNode)$"{silo.Plan.Address}:{discovery["port"]}")))));
        ((YamlScalarNode)root["global"]["scrape_interval"]).Value = "2s";
        var token = (YamlScalarNode)job["authorization"]["credentials_file"];
        token.Value = network.Localise(token.Value!, plan);
        using (var writer = File.CreateText(path))
        {
            yaml.Save(writer, assignAnchors: false);
        }

        var prometheus = network.Start(plan with { Command = [.. plan.Command, $"--web.listen-address={plan.Address}:9090"] });
        await network.Probe(prometheus, manifests.Pod("prometheus").Spec.Containers[0]);
        return prometheus;
    }
}
