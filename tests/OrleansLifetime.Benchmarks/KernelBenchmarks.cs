using BenchmarkDotNet.Attributes;
using OrleansLifetime.Numerics.Compilation;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Benchmarks;

/// <summary>The likelihood kernels alone. One operation is one observation in one lane.</summary>
[MemoryDiagnoser]
public unsafe class KernelBenchmarks
{
    private const int Observations = 100 * Kernel.Lanes;

    private readonly LaneLikelihood<double> likelihood = new();
    private readonly AlignedBuffer points = new(8 * Kernel.Lanes);
    private readonly AlignedBuffer results = new(64 * Kernel.Lanes);

    [Params("nhg-100", "users-nhg-100", "gamma-100", "elg-weibull-100")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Load()
    {
        var fit = new NestedBootstrap(Workload.All.Single(workload => workload.Name == Name), 0).Fit();
        likelihood.Reset(fit.Space.Dimension, fit.Space.Constants);
        foreach (var group in new SampleTerms(fit.Space.Law, fit.Data).Groups)
        {
            likelihood.Add(group.Kernels, group.Count).Share(group.Features, group.Weights);
        }

        foreach (var (coordinate, value) in fit.Point.Index())
        {
            points.Span.Slice(coordinate * Kernel.Lanes, Kernel.Lanes).Fill(value);
        }
    }

    [Benchmark(OperationsPerInvoke = Observations)]
    public void Value() => likelihood.Values(points.Pointer, results.Pointer);

    [Benchmark(OperationsPerInvoke = Observations)]
    public void ValueGradientAndHessian() => likelihood.Differentiate(points.Pointer, results.Pointer, (1u << Kernel.Lanes) - 1);
}
