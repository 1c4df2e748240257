using System.Text.Json;
using OrleansLifetime.Statistics.Estimation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Inference;
using OrleansLifetime.Statistics.Inference.Bootstrap;
using OrleansLifetime.Statistics.Inference.GoodnessOfFit;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;
using static OrleansLifetime.Reports.Fits.FitText;
using static OrleansLifetime.Statistics.EnumText;

namespace OrleansLifetime.Reports.Fits;

/// <summary>The JSON of fits. It is written field by field, because a serializer takes longer to start than most fits do.</summary>
internal sealed class FitJson(Utf8JsonWriter writer)
{
    /// <summary>One object for a file with no groups, and otherwise a list of them under "groups".</summary>
    public static Action<Utf8JsonWriter> Of(IReadOnlyList<FitAssessment> groups, LikelihoodRatioTest? commonLaw) => writer =>
    {
        var json = new FitJson(writer);
        json.Grouped(groups, fit => fit.Group, json.Fit, () => json.List<LikelihoodRatioTest>("likelihoodRatioTests", commonLaw is null ? [] : [commonLaw], json.Test));
    };

    public static Action<Utf8JsonWriter> Of(IReadOnlyList<Comparison> groups) => writer =>
    {
        var json = new FitJson(writer);
        json.Grouped(groups, comparison => comparison.Fits[0].Group, json.Ranking);
    };

    private void Grouped<T>(IReadOnlyList<T> groups, Func<T, string?> nameOf, Action<T> fields, Action? ofAll = null)
    {
        writer.WriteStartObject();
        if (groups is [var only] && nameOf(only) is null)
        {
            fields(only);
        }
        else
        {
            List("groups", groups, group =>
            {
                writer.WriteString("group", nameOf(group));
                fields(group);
            });
            ofAll?.Invoke();
        }

        writer.WriteEndObject();
    }

    private void Ranking(Comparison comparison)
    {
        writer.WriteString("rank", comparison.Rank.Name);
        List("fits", comparison.Fits.Zip(comparison.AkaikeWeights), ranked =>
        {
            Fit(ranked.First);
            Number("akaikeWeight", ranked.Second);
        });
        List("likelihoodRatioTests", comparison.Tests, Test);
    }

    private void Fit(FitAssessment assessed)
    {
        var (fit, data) = (assessed.Fit, assessed.Data);
        writer.WriteString("model", fit.Model.Name);
        Numbers("data", [("units", data.Units), ("failures", data.Failures), ("rightCensored", data.RightCensored), ("leftCensored", data.LeftCensored), ("intervalCensored", data.IntervalCensored)]);
        writer.WriteString("estimator", NameOf(fit.Options.Estimator));
        writer.WriteString("status", NameOf(fit.Status));
        Number("logLikelihood", fit.LogLikelihood);
        Number("freeParameters", fit.FreeParameters);
        Numbers("estimates", fit.HasEstimate ? Named(fit, fit.Parameters) : []);
        Numbers("standardErrors", fit.HasEstimate ? Named(fit, fit.StandardErrors()) : []);
        Strings("fixed", fit.Options.Fixed.Keys);
        List("limits", fit.Irregular(), each =>
        {
            writer.WriteString("parameter", each.Parameter);
            writer.WriteString("kind", NameOf(each.Kind));
            writer.WriteString("side", each.Kind == CourseKind.Flat ? null : each.IsUpper ? "upper" : "lower");
            Number("limit", each.Limit);
        });
        Matrix("covariance", fit, fit.HasEstimate ? fit.Covariance() : null);
        Matrix("information", fit, fit.ObservedInformation());
        writer.WriteBoolean("unbounded", fit.IsUnbounded);
        List("otherMaxima", fit.OtherMaxima, peak =>
        {
            writer.WriteString("status", NameOf(peak.Status));
            Number(fit.Options.Estimator == Estimator.Mle ? "logLikelihood" : "logSpacings", peak.Value);
            Numbers("estimates", Named(fit, fit.Space.ToParameters(peak.Point)));
        });
        Numbers("goodnessOfFit", Criterion.All.Select(criterion => (criterion.Name, criterion.Of(assessed))));
        Simulations(assessed);
        List("targets", assessed.Targets.Where(target => target.ParameterIndex is null), target =>
        {
            writer.WriteString("target", target.Name);
            Number("estimate", target.Value(fit.Parameters));
            Number("standardError", WaldIntervals.StandardError(fit, target));
        });
        List("intervals", assessed.Intervals, Limits);
        Strings("warnings", assessed.Warnings);
    }

    private void Simulations(FitAssessment assessed)
    {
        if (assessed.Simulated is { } simulated)
        {
            Numbers("pValues", Criterion.Distances.Select(criterion => criterion.Name).Zip(simulated.PValues.ToArray()));
            Numbers("gofBootstrap", [("samples", simulated.Samples), ("withoutEstimate", simulated.WithoutEstimate)]);
        }

        if (assessed.Bootstrap is { Refits: var refits } bootstrap)
        {
            writer.WriteStartObject("bootstrap");
            Number("refits", refits.Refits);
            Number("withoutEstimate", refits.WithoutEstimate);
            Numbers("audit", [("checked", refits.Audited), ("improved", refits.Improved)]);
            Numbers("standardErrors", bootstrap.Targets.Select(target => (target.Target, target.StandardError)));
            writer.WriteEndObject();
        }
    }

    private void Limits(Interval interval)
    {
        writer.WriteString("target", interval.Target);
        writer.WriteString("method", NameOf(interval.Method));
        Number("level", interval.Level);
        writer.WriteString("side", NameOf(interval.Side));
        Number("estimate", interval.Estimate);
        Number("lower", interval.Lower);
        Number("upper", interval.Upper);
        writer.WriteBoolean("lowerOpen", interval.LowerOpen);
        writer.WriteBoolean("upperOpen", interval.UpperOpen);
        if (NoteOn(interval) is { } note)
        {
            writer.WriteString("note", note);
        }
    }

    private void Test(LikelihoodRatioTest test)
    {
        writer.WriteString("null", test.Null);
        writer.WriteString("alternative", test.Alternative);
        Number("statistic", test.Statistic);
        Number("degreesOfFreedom", test.DegreesOfFreedom);
        Number("pValue", test.PValue);
        writer.WriteString("warning", test.Warning);
    }

    private static IEnumerable<(string, double)> Named(FitResult fit, double[] values) => fit.Model.Parameters.Select(parameter => parameter.Name).Zip(values);

    private void Matrix(string name, FitResult fit, double[][]? rows)
    {
        if (rows is null)
        {
            writer.WriteNull(name);
            return;
        }

        var names = fit.Space.Coordinates.Select(coordinate => coordinate.Parameter.Name).ToArray();
        writer.WriteStartObject(name);
        for (var i = 0; i < rows.Length; i++)
        {
            Numbers(names[i], names.Zip(rows[i]));
        }

        writer.WriteEndObject();
    }

    private void Number(string name, double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumber(name, value);
        }
        else
        {
            writer.WriteNull(name);
        }
    }

    private void Numbers(string name, IEnumerable<(string Name, double Value)> values)
    {
        writer.WriteStartObject(name);
        foreach (var each in values)
        {
            Number(each.Name, each.Value);
        }

        writer.WriteEndObject();
    }

    private void Strings(string name, IEnumerable<string> values)
    {
        writer.WriteStartArray(name);
        foreach (var value in values)
        {
            writer.WriteStringValue(value);
        }

        writer.WriteEndArray();
    }

    private void List<T>(string name, IEnumerable<T> items, Action<T> fields)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            writer.WriteStartObject();
            fields(item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
