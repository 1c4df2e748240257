namespace OrleansLifetime.Statistics.Intervals.Bootstrap;

/// <summary>The bootstrap of one real data set. An item is an outer resample with its inner ones.</summary>
internal sealed class BootstrapJob : BatchJob
{
    public required BootstrapOptions Options { get; init; }

    public required IReadOnlyList<IntervalMethod> Methods { get; init; }

    public override int Count() => Options.Outer;

    public override long Fits() => Options.RefitsFor(Methods);

    public override double RoughSecondsPerItem() => 3e-6 * Fits() / Count();

    public override byte[] Run(int from, int to, CancellationToken cancellation) => throw new NotImplementedException();

    public override void Validate()
    {
    }
}
