namespace OrleansLifetime;

/// <summary>What <c>lifetime fit</c> is asked: one model, with confidence intervals.</summary>
public sealed record FitRequest : ModelRequest
{
    /// <summary>Asks for a model such as "weibull" or "geometric(gamma)".</summary>
    public FitRequest(DataSource data, string model)
        : base(data) => Model = model;

    /// <summary>The model's name.</summary>
    public string Model { get; init => field = value ?? throw new ArgumentNullException(nameof(Model)); }

    /// <summary>Closed bounds, by parameter. An infinite end leaves that side to the parameter's range.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Bounds { get; init => field = value?.ToDictionary() ?? []; } =
        new Dictionary<string, (double, double)>();

    /// <summary>The parameters to hold at a value.</summary>
    public IReadOnlyDictionary<string, double> Fix { get; init => field = value?.ToDictionary() ?? []; } = new Dictionary<string, double>();

    /// <summary>The interval methods, or "none". By default the profile, or the percentile for an estimator on ranks.</summary>
    public IReadOnlyList<string> Interval { get; init => field = [.. value ?? []]; } = [];

    /// <summary>What else to estimate: mean, median, quantile(0.1), b10, survival(720), hazard(720) or rmst(720).</summary>
    public IReadOnlyList<string> Target { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The covariates at which a regression's targets are wanted, each as in "temp=40,batch=B".</summary>
    public IReadOnlyList<string> At { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The confidence level; 0.95 by default.</summary>
    public double? Level { get; init; }

    /// <summary>"two" (the default), or a "lower" or an "upper" confidence bound.</summary>
    public string? Side { get; init; }

    /// <summary>Bootstrap resamples, or the samples that calibrate each test of calibrated-profile; 999 by default.</summary>
    public int? Outer { get; init; }

    /// <summary>Resamples of each resample, for a double bootstrap; 250 by default.</summary>
    public int? Inner { get; init; }

    /// <summary>"cases" (the default) or "parametric".</summary>
    public string? Resample { get; init; }

    /// <summary>"seeded" (the default), or "swarm" for a fresh swarm in each refit.</summary>
    public string? Refit { get; init; }

    /// <summary>The share of refits to repeat by a much wider search.</summary>
    public double? Audit { get; init; }

    /// <summary>A file to write every bootstrap refit to, one JSON object a line.</summary>
    public string? SaveResamples { get; init; }
}
