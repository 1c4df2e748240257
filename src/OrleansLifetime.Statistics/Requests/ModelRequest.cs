namespace OrleansLifetime;

/// <summary>What <see cref="FitRequest"/> and <see cref="CompareRequest"/> share.</summary>
public abstract record ModelRequest : DataRequest
{
    private protected ModelRequest(DataSource data)
        : base(data)
    {
    }

    /// <summary>Formulas such as "time ~ arrhenius(temp) + batch".</summary>
    public IReadOnlyList<string> Regress { get; init => field = [.. value ?? []]; } = [];

    /// <summary>Whether to leave out the rows in which a covariate is missing.</summary>
    public bool DropMissing { get; init; }

    /// <summary>Any of mle (the default), mps, moments, ls, wls, cvm, ad, rad, quantile, rrx and rry.</summary>
    public IReadOnlyList<string> Estimator { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The samples to simulate for p-values of the distances.</summary>
    public int? GofBootstrap { get; init; }

    /// <summary>How the data were censored: "random" (the default), "type1", "type2" or "progressive".</summary>
    public string? Censoring { get; init; }

    /// <summary>Models of your own: each is the YAML text of one or more definitions.</summary>
    public IReadOnlyList<string> Define { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The seed of all random numbers; 1 by default.</summary>
    public long? Seed { get; init; }

    /// <summary>Whether to trace the curves that figures and the report need.</summary>
    public bool Plots { get; init; }

    /// <summary>The file that each of <see cref="Define"/> came from, if they did.</summary>
    internal IReadOnlyList<string>? DefineFiles { get; init; }
}
