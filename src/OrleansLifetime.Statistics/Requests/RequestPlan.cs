using OrleansLifetime.Statistics.Analysis;
using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Requests;

/// <summary>A request whose options are checked and whose data are read. Nothing has been fitted.</summary>
internal abstract class RequestPlan(DataSet data, int fitsOfSample)
{
    public DataSet Data => data;

    /// <summary>Without those of simulated samples.</summary>
    public long Fits => (long)data.Groups.Count * fitsOfSample;

    /// <summary>What it asks of the analyser for one group.</summary>
    public abstract List<AnalysisRequest> AnalysesOf(DataGroup group);

    /// <exception cref="InputException">The request has a mistake.</exception>
    public static RequestPlan Of(ModelRequest request, Remarks remarks) => request switch
    {
        FitRequest fit => FitPlan.Of(fit, remarks),
        _ => ComparisonPlan.Of((CompareRequest)request, remarks),
    };
}
