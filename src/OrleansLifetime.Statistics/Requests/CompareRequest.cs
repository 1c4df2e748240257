namespace OrleansLifetime;

/// <summary>What <c>lifetime compare</c> is asked: many models for the same data, ranked.</summary>
public sealed record CompareRequest : ModelRequest
{
    /// <summary>Asks for the usual models that suit the data, unless <see cref="Model"/> names others.</summary>
    public CompareRequest(DataSource data)
        : base(data)
    {
    }

    /// <summary>The models, with any fixed values as in "weibull[shape=2]".</summary>
    public IReadOnlyList<string> Model { get; init => field = [.. value ?? []]; } = [];

    /// <summary>What to rank by: aic (the default), aicc, bic, caic, hqic, ks, cvm, ad, wStar or aStar.</summary>
    public string? Rank { get; init; }

    /// <summary>A file of more models, one a line.</summary>
    internal string? ModelList { get; init; }
}
