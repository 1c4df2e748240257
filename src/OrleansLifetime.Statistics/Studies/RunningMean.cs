namespace OrleansLifetime.Statistics.Studies;

/// <summary>Mean and spread of the finite values added, by Welford's recurrence. Undefined figures are NaN.</summary>
internal struct RunningMean
{
    private double mean;
    private double squares;

    public int Count { get; private set; }

    public readonly double Mean => Count > 0 ? mean : double.NaN;

    public readonly double Sd => Count > 1 ? Math.Sqrt(squares / (Count - 1)) : double.NaN;

    public readonly double MeanSe => Sd / Math.Sqrt(Count);

    public void Add(double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        var step = value - mean;
        mean += step / ++Count;
        squares += step * (value - mean);
    }
}
