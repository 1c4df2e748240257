using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(OrleansLifetime.Browser.Tests.Chromium))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace OrleansLifetime.Browser.Tests;

/// <summary>One headless browser, started on first use: the one that CHROMIUM names, or chromium on the PATH.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string? Program = Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    private IBrowser? browser;

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>A window with no cookies. Skips the test where there is no browser.</summary>
    internal async Task<IBrowserContext> OpenWindow()
    {
        Assert.SkipWhen(Program is null, "chromium is not on the PATH, and CHROMIUM names no other browser.");
        browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Program,
            Headless = true,
            Timeout = (int)TestSilo.Waiting.Limit.TotalMilliseconds,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        return await browser.CreateBrowserContextAsync();
    }
}
