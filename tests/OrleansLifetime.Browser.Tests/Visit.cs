using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using OrleansLifetime.Contracts;
using OrleansLifetime.Grains.Computing;
using OrleansLifetime.Server.Hosting;
using OrleansLifetime.Server.Settings;
using OrleansLifetime.TestSilo;
using PuppeteerSharp;

namespace OrleansLifetime.Browser.Tests;

/// <summary>A server with a token, and a browser at its dashboard. Replicas are real, but slow enough to watch.</summary>
internal sealed class Visit : IAsyncDisposable
{
    public const string Token = "a-token-for-tests";

    private readonly ScratchFolder scratch = new();
    private readonly ConcurrentQueue<string> faults = [];
    private readonly IBrowserContext window;
    private ServerSettings settings = null!;

    private Visit(IBrowserContext window) => this.window = window;

    public ServerHost Server { get; private set; } = null!;

    public IPage Page { get; private set; } = null!;

    public string Url => settings.Urls[0];

    public IStudyService Service => Server.Services.GetRequiredService<IStudyService>();

    public static async Task<Visit> Begin(Chromium chromium, Func<ServerSettings, ServerSettings>? change = null)
    {
        var visit = new Visit(await chromium.OpenWindow());
        var settings = Loopback.Settings(redis: null, workers: 1) with { Urls = [$"http://127.0.0.1:{Loopback.FreePort()}"], StateFolder = visit.scratch.Root, Token = new Secret(Token) };
        visit.settings = change?.Invoke(settings) ?? settings;
        await visit.StartServer();
        visit.Page = await visit.window.NewPageAsync();
        visit.Page.DefaultTimeout = visit.Page.DefaultNavigationTimeout = (int)Waiting.Limit.TotalMilliseconds;
        visit.Page.PageError += (_, error) => visit.faults.Enqueue(error.Message);
        visit.Page.Console += (_, entry) => visit.Note(entry.Message);
        await visit.Page.GoToAsync(visit.Url);
        return visit;
    }

    public static void Pace(IServiceCollection services) => services.UseEngine(study => new PacedEngine(study, new ReplicaEngine(study), [0.01]));

    public async Task StartServer() => Server = await ServerHost.Start(settings, Pace, TestContext.Current.CancellationToken);

    public async Task SignIn(string token = Token)
    {
        await Fill("#token", token);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task Submit(string study)
    {
        await Click("#new-study");
        await Fill("#specification", study);
        await Click("#submit");
    }

    public async Task Fill(string selector, string text)
    {
        await Click(selector);
        await Page.EvaluateFunctionAsync("selector => document.querySelector(selector).select()", selector);
        await Page.Keyboard.SendCharacterAsync(text);
    }

    public async Task AllowDownloads(string folder) =>
        await Page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = folder, browserContextId = window.Id });

    public async Task Click(string selector)
    {
        await Page.WaitForSelectorAsync(selector, new WaitForSelectorOptions { Visible = true });
        await Page.ClickAsync(selector);
    }

    /// <summary>Waits until the text shows in an element.</summary>
    public async Task See(string selector, string text)
    {
        const string Shown = "(selector, text) => [...document.querySelectorAll(selector)].some(node => node.checkVisibility() && node.textContent.includes(text))";
        await Waiting.Until($"{selector} shows '{text}'", async () =>
        {
            Assert.Empty(faults);
            await Task.Delay(100);
            return await Page.EvaluateFunctionAsync<bool>(Shown, selector, text);
        });
    }

    public Task<string[]> Read(string selector, string property = "textContent") =>
        Page.EvaluateFunctionAsync<string[]>("(selector, property) => [...document.querySelectorAll(selector)].map(node => node.getAttribute(property) ?? node[property])", selector, property);

    /// <summary>As a link would, with nothing but the cookie.</summary>
    public Task<string> Fetch(string path, string method = "GET") =>
        Page.EvaluateFunctionAsync<string>("async (path, method) => { const reply = await fetch(path, { method }); return `${reply.status} ${await reply.text()}`; }", path, method);

    public async ValueTask DisposeAsync()
    {
        await window.CloseAsync();
        await Server.DisposeAsync();
        scratch.Dispose();
    }

    /// <summary>Refusals by the server are expected, and tested where they occur.</summary>
    private void Note(ConsoleMessage message)
    {
        if (message.Type == ConsoleType.Error && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
        {
            faults.Enqueue(message.Text);
        }
    }
}
