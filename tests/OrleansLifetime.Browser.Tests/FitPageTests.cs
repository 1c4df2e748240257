using System.Text;
using OrleansLifetime.Contracts;
using OrleansLifetime.TestSilo;
using PuppeteerSharp.Input;

namespace OrleansLifetime.Browser.Tests;

public sealed class FitPageTests(Chromium chromium)
{
    // Four failures in 400 hours: an exponential rate of 0.01.
    private const string Units = "hours,code\n20,1\n40,1\n60,0\n80,1\n90,1\n110,0\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task By_keyboard_alone_pasted_data_become_a_fit_and_then_a_study()
    {
        await using var visit = await Visit.Begin(chromium);
        await visit.See("#sign-in", "Token");
        var keys = visit.Page.Keyboard;
        await keys.TypeAsync(Visit.Token + "\n");
        await visit.See("#studies", "No studies yet");
        await TabTo(visit, "#fit-data");
        await keys.PressAsync("Enter");

        await visit.See("#workbench", "Fit data");
        await TabTo(visit, "#data-text");
        await keys.SendCharacterAsync(Units);
        await visit.See("#reading", "--status");
        await TabTo(visit, "[name=status]");
        await keys.TypeAsync("code");
        await TabTo(visit, "[name=failed]");
        await keys.TypeAsync("1\t");
        await visit.See("#echo", "4 failed, 2 right-censored");
        Assert.Equal(["time", "status"], await visit.Read("#reading .pill"));

        await TabTo(visit, "[name=model]");
        await keys.TypeAsync("exponential\t");
        await TabTo(visit, "[name=target]");
        await keys.TypeAsync("mean\n");
        await visit.See("#command", "lifetime fit data.csv --model exponential --target mean --status code --failed 1");
        await visit.See("#page table", "0.010000");
        await Waiting.Until("the answer has the focus", () => IsFocused(visit, "#answer-title"));

        await TabTo(visit, "[name=replicas]");
        await keys.TypeAsync("20\n");
        await visit.See("#summary .pill", "completed");
        var study = (await visit.Service.GetStudyResult((await visit.Service.List(ended: 1, Token))[0].Id, Token)).Cells[0];
        Assert.Equal((6, 20), (study.SampleSize, study.Replicas));
        Assert.Equal(0.01, study.Truth["rate"], 1e-9);
        Assert.Equal(["rate", "mean"], study.Intervals.Select(row => row.Target));
        Assert.True(study.CensoredShare > 0);
    }

    [Fact]
    public async Task A_dropped_file_is_compared_fitted_drawn_and_downloaded_and_its_text_stays_text()
    {
        const string Hostile = "<img src=x onerror=console.error(1)>";
        using var downloads = new ScratchFolder();
        await using var visit = await Begin();
        await visit.AllowDownloads(downloads.Root);

        await Drop(visit, $"{Hostile}.csv", Encoding.Unicode.GetBytes($"\uFEFFtime,{Hostile}\n20,a1\n40,a2\n60,a3\n80,a4\n90,a5\n110,a6\n"));
        await visit.See("#reading th", Hostile);
        await visit.Click("#more-law summary");
        await visit.Fill("[name=models]", "weibull, exponential");
        await visit.Click("#compare");
        await visit.See("#page table", "exponential");
        await visit.Click("#leaders [value=weibull]");
        await visit.See("#command", $"lifetime fit '{Hostile}.csv' --model weibull");

        await visit.Page.WaitForFunctionAsync("() => [...document.querySelectorAll('#drawings img')].every(image => image.naturalWidth > 0)");
        Assert.NotEmpty(await visit.Read("#drawings img", "alt"));
        await visit.Click("[download='fit.html']");
        await Waiting.Until("the report is saved", () => File.Exists(downloads.PathOf("fit.html")));
        Assert.Contains("weibull fitted to &lt;img", await File.ReadAllTextAsync(downloads.PathOf("fit.html"), Token));
    }

    [Fact]
    public async Task A_typed_law_is_fitted_within_its_bounds_and_studied_as_it_was_fitted()
    {
        await using var visit = await Begin();
        await visit.Click("#fit");
        await visit.See("#law-error", "data first");
        await visit.Fill("#data-text", "20\n40\n60\n80");
        await visit.See("#echo", "4 failed");
        await visit.Click("#own-law summary");
        await visit.Fill("[name=define]", "name: mine\nparameters: { k: positive, theta: positive }\nsurvival: exp(-(x / thetta)^k)");
        await visit.Click("#fit");
        await visit.See("#law-error", "thetta");

        await visit.Fill("[name=define]", "  name: mine\n  parameters: { k: positive, theta: positive }\n  survival: exp(-(x / theta)^k)");
        await visit.Click("#more-law summary");
        await visit.Fill("[name=fix]", "k=1");
        await visit.Fill("[name=bounds]", "theta=2:");
        await visit.Click("#fit");
        await visit.See("#page table", "50.000");
        await visit.Fill("[name=replicas]", "5");
        await visit.Click("#start-study");
        await visit.See("#summary .pill", "completed");

        var result = await visit.Service.GetStudyResult((await visit.Service.List(ended: 1, Token))[0].Id, Token);
        Assert.Equal(1, result.Specification.GetProperty("fix").GetProperty("k").GetDouble());
        Assert.Equal(2, result.Specification.GetProperty("bounds").GetProperty("theta")[0].GetDouble());
        await visit.Click("#fit-data");
        await visit.See("#command", "--define model.yaml");
        await visit.Fill("#data-text", "1\n2\n3");
        await visit.See("#outdated", "have changed");
    }

    [Fact]
    public async Task A_regression_is_fitted_and_studied_at_the_levels_given()
    {
        await using var visit = await Begin();
        await Drop(visit, "capacitors.csv", await File.ReadAllBytesAsync(Repository.PathOf("examples/data/capacitors.csv"), Token));
        await visit.See("#echo", "108 units");
        await visit.Click("#more-law summary");
        await visit.Fill("[name=regress]", "time ~ arrhenius(temp)");
        await visit.See("#reading .pill", "covariates");
        await visit.Fill("[name=at]", "temp=85; temp=100");
        await visit.Click("#fit");
        await visit.See("#page table", "time:arrhenius(temp)");

        await visit.Fill("[name=covariates]", "temp: [85, 105, 125]");
        await visit.Fill("[name=replicas]", "5");
        await visit.Click("#start-study");
        await visit.See("#summary .pill", "completed");
        await visit.See("#page table", "quantile(0.5) at temp=100");
    }

    [Fact]
    public async Task Columns_without_a_header_are_chosen_by_position_and_forgotten_with_their_data()
    {
        await using var visit = await Begin();
        await visit.Fill("#data-text", "1,10\n2,30\n3,35\n4,70");
        await visit.See("#reading th", "column 2");
        await visit.Page.SelectAsync("#data-form [name=time]", "2");
        await visit.See("#echo", "4 failed");

        await visit.Fill("#data-text", "time,count,status\n10,3,failed\n20,5,failed\n30,2,failed\n40,99990,running");
        await visit.See("#echo", "time from 'time'");
        await visit.Click("#fit");
        await visit.See("#study-form", "Study this fit");

        Assert.Equal(["0.9999000"], await visit.Read("[name=share]", "value"));
    }

    [Fact]
    public async Task Long_work_shows_its_progress_and_can_be_stopped()
    {
        await using var visit = await Begin();
        await visit.Fill("#data-text", string.Join('\n', Enumerable.Range(1, 30).Select(i => i * i)));
        await visit.See("#echo", "30 failed");
        await visit.Page.SelectAsync("[name=interval]", "double-percentile");
        await visit.Click("#more-law summary");
        await visit.Fill("[name=outer]", "1000000");
        await visit.Click("#fit");
        await visit.See("#working", "of 1,000,000 resamples");

        await visit.Click("#stop");

        await visit.Page.WaitForFunctionAsync("() => !document.querySelector('#working')");
        await Waiting.Until("the worker is idle", async () => (await visit.Service.GetSilos(Token))[0].BusyWorkers == 0);
    }

    private static Task<bool> IsFocused(Visit visit, string selector) =>
        visit.Page.EvaluateFunctionAsync<bool>("selector => document.activeElement.matches(selector)", selector);

    private static async Task TabTo(Visit visit, string selector)
    {
        const int MostStops = 60;
        for (var stops = 0; !await IsFocused(visit, selector); stops++)
        {
            Assert.True(stops < MostStops, $"Tab does not reach {selector}.");
            await visit.Page.Keyboard.PressAsync(Key.Tab);
        }
    }

    private static Task Drop(Visit visit, string name, byte[] bytes) => visit.Page.EvaluateFunctionAsync(
        """
        (name, base64) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
        }
        """,
        name,
        Convert.ToBase64String(bytes));

    private async Task<Visit> Begin()
    {
        var visit = await Visit.Begin(chromium, settings => settings with { Token = null });
        await visit.Click("#fit-data");
        await visit.Page.WaitForSelectorAsync("[name=interval] [value=bca]");
        return visit;
    }
}
