using OrleansLifetime.Numerics.Randomness;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Benchmarks;

/// <summary>A true law, a sample size and a search box.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Peer">The name of the same likelihood in the peers' scripts.</param>
/// <param name="ModelName">Our model.</param>
/// <param name="Size">The sample size.</param>
/// <param name="Parameters">Each parameter's true value and bounds, in the order that the peers use.</param>
internal sealed record Workload(string Name, string Peer, string ModelName, int Size, (string Name, double Truth, double Lower, double Upper)[] Parameters)
{
    public const string UsersFormulas = """
        name: plain-nhg
        parameters: { p: [-.inf, 1], alpha: positive, lambda: positive }
        cdf: (1 - exp(1 - (1 + lambda * x)^alpha)) / (1 - p * exp(1 - (1 + lambda * x)^alpha))
        ---
        name: burr
        parameters: { c: positive, k: positive, scale: positive }
        cdf: 1 - (1 + (x / scale)^c)^(-k)
        """;

    public static IReadOnlyList<Workload> Nhg { get; } =
    [
        .. ((int[])[20, 60, 100, 500]).Select(size =>
            new Workload($"nhg-{size}", "nhg", "nhg", size, [("alpha", 1.5, 0.01, 50), ("lambda", 1.3, 0.001, 50), ("p", 0.5, -50, 0.999)])),
    ];

    public static IReadOnlyList<Workload> All { get; } =
    [
        .. Nhg,
        Nhg[2] with { Name = "users-nhg-100", ModelName = "plain-nhg" },
        new("users-burr-100", "burr", "burr", 100, [("c", 2, 0.05, 50), ("k", 1.5, 0.05, 50), ("scale", 1, 0.01, 100)]),
        new("censored-weibull-100", "weibull", "weibull", 100, [("shape", 1.5, 0.05, 50), ("scale", 1, 0.01, 100)]) { EndOfTest = 1 },
        new("gamma-100", "gamma", "gamma", 100, [("shape", 2, 0.05, 50), ("scale", 1, 0.01, 100)]),
        new("elg-weibull-100", "elg", "elg(weibull)", 100, [("a", 0.5, 0.001, 0.999), ("b", 1.5, 0.05, 25), ("c", 1.5, 0.05, 25), ("shape", 1.5, 0.05, 25), ("scale", 2.0 / 3, 0.04, 20)])
        {
            Outer = 40,
        },
    ];

    public double EndOfTest { get; init; } = double.PositiveInfinity;

    /// <summary>Outer resamples of each sample; a costly workload takes fewer than the paper's.</summary>
    public int Outer { get; init; } = 500;

    public Model Model => ModelCatalogue.BuiltIn.With(UsersFormulas).Resolve(ModelName);

    public FitOptions Options => new() { Bounds = Parameters.ToDictionary(each => each.Name, each => (each.Lower, each.Upper)), Effort = SearchEffort.Quick };

    /// <summary>The same for every model of one true law, so that they meet the same data.</summary>
    public RandomKey KeyOf(int sample) => RandomKey.FromSeed(2019).With(Peer).With(Size).With(sample);

    public LifetimeData Sample(int sample)
    {
        var (law, random) = (Model.At(Parameters.Select(each => (each.Name, each.Truth))), KeyOf(sample).Open());
        var times = Enumerable.Range(0, Size).Select(_ => law.Quantile(random.NextUniform()));
        return new LifetimeData([.. times.Select(time => time < EndOfTest ? Observation.Exact(time) : Observation.RightCensored(EndOfTest))]);
    }

    /// <summary>The peers search in ln(1 − p) for a parameter below one, the logit for one in (0, 1), and otherwise the logarithm.</summary>
    public double[] ToPeerPoint(Model model, IReadOnlyList<double> values) => [.. Parameters.Select(each =>
    {
        var (parameter, value) = (model.Parameters[model.IndexOf(each.Name)], values[model.IndexOf(each.Name)]);
        return Math.Log(parameter.Lower < 0 ? 1 - value : parameter.Upper == 1 ? value / (1 - value) : value);
    })];

    public double[] FromPeerPoint(Model model, double[] point) => [.. model.Parameters.Select(parameter =>
    {
        var value = Math.Exp(point[Array.FindIndex(Parameters, each => each.Name == parameter.Name)]);
        return parameter.Lower < 0 ? 1 - value : parameter.Upper == 1 ? value / (1 + value) : value;
    })];

    public (double[] Lower, double[] Upper) PeerBox(Model model)
    {
        var lower = ToPeerPoint(model, [.. model.Parameters.Select(parameter => Options.Bounds[parameter.Name].Lower)]);
        var upper = ToPeerPoint(model, [.. model.Parameters.Select(parameter => Options.Bounds[parameter.Name].Upper)]);
        return ([.. lower.Zip(upper, Math.Min)], [.. lower.Zip(upper, Math.Max)]);
    }
}
