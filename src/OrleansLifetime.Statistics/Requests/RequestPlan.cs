using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>A request whose options are checked and whose data are read. Nothing has been fitted.</summary>
internal abstract class RequestPlan(DataSet data)
{
    public DataSet Data => data;

    /// <summary>All that it will ask of the analyser.</summary>
    public abstract IEnumerable<AnalysisRequest> Analyses { get; }

    /// <exception cref="InputException">The request has a mistake.</exception>
    public static RequestPlan Of(ModelRequest request, Remarks remarks) => request switch
    {
        FitRequest fit => FitPlan.Of(fit, remarks),
        _ => ComparisonPlan.Of((CompareRequest)request, remarks),
    };
}
