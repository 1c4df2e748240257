using System.Globalization;
using System.Text.Json;
using OrleansLifetime.Contracts;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Security;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.Statistics.Studies;
using OrleansLifetime.TestSilo;
using PuppeteerSharp;

namespace OrleansLifetime.Browser.Tests;

public sealed class DashboardTests(Chromium chromium)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_user_signs_in_submits_watches_the_chart_move_cancels_resumes_and_deletes()
    {
        await using var visit = await Visit.Begin(chromium);
        await visit.SignIn("another-token");
        await visit.See("#sign-in-error", "not this server’s token");
        await visit.SignIn();
        await visit.See("#studies", "No studies yet");

        await visit.Submit(Study("watched", 100_000).Replace("weibull", "weibul", StringComparison.Ordinal));
        await visit.See("#composer-error", "weibull");
        Assert.Contains("weibul\n", (await visit.Read("#specification", "value"))[0], StringComparison.Ordinal);
        await visit.Click("#close-composer");

        await visit.Submit(Study("watched", 100_000));
        await visit.See("#charts", "nominal 90%");
        var lines = await visit.Read("#settling .line", "points");
        Assert.Equal(4, lines.Length);
        await Waiting.Until("the chart moves", async () => !(await visit.Read("#settling .line", "points")).SequenceEqual(lines));
        await visit.See("#summary", "Time left");

        var id = (await visit.Service.List(ended: 0, Token)).Single().Id;
        foreach (var (button, status) in new[] { ("#cancel", StudyStatus.Cancelled), ("#resume", StudyStatus.Running), ("#cancel", StudyStatus.Cancelled) })
        {
            await visit.Click(button);
            await (button == "#cancel" ? visit.Click("#confirm") : Task.CompletedTask);
            await visit.See("#summary .pill", status.ToString().ToLowerInvariant());
            Assert.Equal(status, (await visit.Service.GetState(id, Token)).Status);
        }

        await visit.Click("#remove");
        await visit.Click("#confirm");
        await visit.See("#studies", "No studies yet");
        await visit.Page.GoToAsync($"{visit.Url}/#/studies/{id}");
        await visit.See("#page", "No such study");
    }

    [Fact]
    public async Task A_large_study_is_shown_some_cells_at_a_time()
    {
        await using var visit = await Visit.Begin(chromium, settings => settings with { Token = null });
        var targets = string.Join(", ", Enumerable.Range(1, 99).Select(time => $"survival({time}e-2)"));
        var study = await visit.Service.Submit(
            "model: exponential\ntruth: { rate: 1 }\nsampleSizes: 10..29\nreplicas: 2\n"
            + $"intervals: [wald, log-wald]\ntargets: [{targets}]",
            Token);
        await visit.Service.UntilEnded(study.Id);
        await visit.Page.GoToAsync($"{visit.Url}/#/studies/{study.Id}");

        await visit.See("#pager", "cells 0 to 14, out of 20");
        await visit.Click("#later");
        await visit.See("#pager", "cells 15 to 19");
        await visit.See("#cell", "n = 25");
        await visit.Click("#earlier");
        await visit.See("#pager", "cells 0 to 14");
    }

    [Fact]
    public async Task The_charts_and_the_table_show_the_results_and_fit_a_phone()
    {
        await using var visit = await Visit.Begin(chromium, settings => settings with { Token = null });
        await visit.Page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        await visit.Submit(Study("settled", 120));
        await visit.See("#summary .pill", "completed");
        var id = (await visit.Service.List(ended: 1, Token)).Single().Id;
        var cell = (await visit.Service.GetStudyResult(id, Token)).Cells[1];

        await visit.Page.SelectAsync("#cell", "1");
        string Percent(IntervalSummary row) => (100 * row.Coverage!.Value).ToString("F1", CultureInfo.InvariantCulture);
        await Waiting.Until("the second cell shows", async () =>
            (await visit.Read("#settling .marker title")).Select(tip => tip.Split('%')[0]).SequenceEqual(cell.Intervals.Select(row => $"{row.Method}, replicas 120: {Percent(row)}")));
        Assert.Equal(cell.Intervals.Select(Percent), (await visit.Read("details[open] td:nth-child(5)"))[4..]);
        Assert.Equal(360, await visit.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));

        var steps = JsonElement.Parse((await visit.Fetch($"dashboard/studies/{id}/tallies?cell=1&from=0"))[4..]).GetProperty("steps").EnumerateArray().ToList();
        double Sum(string field, int row) => steps.Sum(step => step.GetProperty(field)[row].GetInt32());
        Assert.Equal(cell.Intervals.Select(row => row.Coverage!.Value), cell.Intervals.Select((_, row) => Sum("covering", row) / Sum("intervals", row)));

        await visit.Submit(Study("bias", 20).Replace("[wald, log-wald]", "[]", StringComparison.Ordinal));
        await visit.See("#charts", "Bias by sample size");
    }

    [Fact]
    public async Task A_name_with_html_latex_and_a_formula_stays_text_on_the_pages_and_in_the_downloads()
    {
        const string Name = @"=1+1 <b id=bold>b</b> \textbf{x} $&";
        await using var visit = await Visit.Begin(chromium);
        await visit.SignIn();
        await visit.Submit(Study(Name, 10));
        await visit.See("#summary .pill", "completed");
        Assert.Equal([Name], await visit.Read("#page h1"));
        Assert.StartsWith(Name, await visit.Page.GetTitleAsync(), StringComparison.Ordinal);
        Assert.Empty(await visit.Read("#bold"));

        var files = new Dictionary<string, string>();
        foreach (var link in await visit.Read("#downloads a", "href"))
        {
            Assert.StartsWith("200 ", files[link.Split('/')[^1]] = await visit.Fetch(link), StringComparison.Ordinal);
        }

        Assert.Equal(Name, JsonElement.Parse(files["json"][4..]).GetProperty("name").GetString());
        Assert.Contains("&lt;b id=bold&gt;", files["html"], StringComparison.Ordinal);
        Assert.Contains("<svg", files["html"], StringComparison.Ordinal);
        Assert.DoesNotMatch(@"(?<!\\)<b id", files["html"] + files["md"]);
        Assert.DoesNotContain(@"\textbf{x}", files["tex"], StringComparison.Ordinal);
        Assert.DoesNotMatch("(?m)(^|,)\"?=", files["csv"][4..] + files["rows"][4..]);

        await visit.Click(".brand");
        await visit.See("#studies .name", Name);
        Assert.Empty(await visit.Read("#bold"));
    }

    [Fact]
    public async Task The_session_opens_orleans_dashboard_outlives_the_server_and_ends()
    {
        await using var visit = await Visit.Begin(chromium);
        Assert.StartsWith("401", await visit.Fetch("orleans/"), StringComparison.Ordinal);
        await visit.SignIn();
        await visit.See("#silos", "idle");
        Assert.Contains("\"totalActiveHostCount\"", await visit.Fetch("orleans/DashboardCounters"), StringComparison.Ordinal);
        Assert.Empty(await visit.Page.EvaluateExpressionAsync<string>("document.cookie"));

        // A form on another port of this host would send the cookie too.
        Assert.StartsWith("401", await visit.Fetch("api/studies/0123456789abcdef/cancel", "POST"), StringComparison.Ordinal);

        await visit.Server.DisposeAsync();
        await visit.See("#trouble", "does not answer");
        await visit.StartServer();
        await visit.See("#page:not(.stale) #silos", "left");

        var cookie = (await visit.Page.GetCookiesAsync()).Single();
        await visit.Click("#sign-out");
        await visit.See("#sign-in", "Sign in");
        Assert.StartsWith("401", await visit.Fetch("orleans/"), StringComparison.Ordinal);

        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        foreach (var (expiry, token, status) in new[] { (now - 1, Visit.Token, "401"), (now + 3600, "another-token", "401"), (now + 3600, Visit.Token, "200") })
        {
            await visit.Page.SetCookieAsync(new CookieParam { Name = cookie.Name, Url = visit.Url, Value = SessionCookie.Sign(expiry, new Secret(token)) });
            Assert.StartsWith(status, await visit.Fetch("api/studies"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Silos_show_as_they_join_work_and_leave_and_a_study_says_what_it_waits_for()
    {
        Assert.SkipUnless(RedisServer.IsInstalled, RedisServer.Missing);
        using var redis = new RedisServer();
        await using var visit = await Visit.Begin(chromium, settings => settings with { Redis = redis.Settings, Work = settings.Work with { Workers = 0 } });
        await visit.SignIn();
        await visit.Service.Submit(Study("waiting", 10_000_000), Token);
        await visit.See("#studies .notice", "No silo has workers");

        await using (await ServerHost.Start(Loopback.Settings(redis.Settings, workers: 1) with { SiloName = "newcomer" }, Visit.Pace, Token))
        {
            await visit.See("#silos li:has(.joined) .name", "newcomer");
            await Waiting.Until("it has a pace", async () => (await visit.Read("#silos .pace"))[1] is [>= '1' and <= '9', ..]);
        }

        await visit.See("#silos li:has(.left) .name", "newcomer");
    }

    private static string Study(string name, int replicas) => $$"""
        name: '{{name}}'
        model: weibull
        truth: { shape: 1.5, scale: 2 }
        sampleSizes: [10, 30]
        replicas: {{replicas}}
        intervals: [wald, log-wald]
        level: 0.9
        """;
}
