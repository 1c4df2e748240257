using OrleansLifetime.Numerics.Formulas;
using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Objectives;
using OrleansLifetime.Statistics.Search;

namespace OrleansLifetime.Statistics.Estimation;

/// <summary>A parameter on a bound, running to a limit, or not identified (its limit is then NaN).</summary>
internal sealed record IrregularParameter(string Parameter, CourseKind Kind, bool IsUpper, double Limit);

/// <summary>A model fitted to one sample. Without an estimate, every number is NaN and the first warning gives the reason.</summary>
internal sealed class FitResult
{
    private double[]? standardErrors;

    public required LifetimeData Data { get; init; }

    public required FitOptions Options { get; init; }

    public required ParameterSpace Space { get; init; }

    public required FitStatus Status { get; init; }

    /// <summary>All the model's parameters in its order, the fixed ones too.</summary>
    public required double[] Parameters { get; init; }

    /// <summary>At the estimates, whichever estimator gave them.</summary>
    public required double LogLikelihood { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The estimate, then the other local maxima found, best first. Empty without an estimate.</summary>
    public IReadOnlyList<Peak> Peaks { get; init; } = [];

    /// <summary>The estimator's own objective at the estimate.</summary>
    public double Height => Options.Estimator is Estimator.Mle or Estimator.Moments || Peaks.Count == 0 ? LogLikelihood : Peaks[0].Value;

    /// <summary>What the estimator maximised: the likelihood, the product of spacings or a <see cref="Ranking"/>. Null for moments, and without an estimate.</summary>
    public LikelihoodSurface? Surface { get; init; }

    /// <summary>Some climb ran up a spike, so the estimate is at best a local maximum.</summary>
    public bool IsUnbounded { get; init; }

    /// <inheritdoc cref="Findings.Lead"/>
    public double Lead { get; init; }

    /// <summary>The space whose middle suits this sample. That of a replica fitted from seeds is its cell's.</summary>
    public ParameterSpace OwnSpace => field ??= new ParameterSpace(Model, Options, Data);

    public Model Model => Space.Model;

    public string Name => Options.NameOf(Model);

    public bool HasEstimate => Status != FitStatus.NoMaximum;

    /// <summary>There is nothing but a spike: the parameters are only where the search stopped on it.</summary>
    public bool IsSpike => Peaks is [{ SpikeTime: not null }, ..];

    /// <summary>It has an estimate that is no spike, and so can be resampled, tested and compared.</summary>
    public bool IsUsable => HasEstimate && !IsSpike;

    /// <summary>Every parameter is determined by the data, or on a bound.</summary>
    public bool IsRegular => Peaks is [{ Covariance: not null } peak, ..] && !peak.Has(CourseKind.RunsOff) && !peak.Has(CourseKind.Flat);

    public int FreeParameters => Space.Dimension;

    /// <summary>The estimate in the search coordinates.</summary>
    public double[] Point => Peaks[0].Point;

    public IEnumerable<Peak> OtherMaxima => Peaks.Skip(1);

    /// <summary>The same object each time, since drawing from it may build a table.</summary>
    public Distribution Distribution => field ??= new(Model, Parameters);

    /// <summary>The fit of the same rows with every weight multiplied by a factor, which moves no estimate.</summary>
    /// <param name="data">Those rows.</param>
    public FitResult WithWeightsTimes(double factor, LifetimeData data) => new()
    {
        Data = data,
        Options = Options,
        Space = Space,
        Status = Status,
        Parameters = Parameters,
        LogLikelihood = LogLikelihood * factor,
        Warnings = Warnings,
        Peaks = [.. Peaks.Select(peak =>
            peak with { Value = peak.Value * factor, Covariance = peak.Covariance?.Select(each => each / factor)
                .ToArray() })],
        Surface = Surface?.WithWeightsTimes(factor),
        IsUnbounded = IsUnbounded,
        Lead = Lead * factor,
    };

    /// <summary>NaN for a parameter that is fixed, on a bound, running to a limit or not identified. The others' errors take those as known.</summary>
    public double[] StandardErrors() => standardErrors ?? StandardErrors(Peaks.Count > 0 ? Space.Jacobian(Point) : []);

    /// <summary>Finds and keeps the same, for a caller that has the space's Jacobian at the estimate.</summary>
    public double[] StandardErrors(ReadOnlySpan<double> jacobian)
    {
        var (errors, size) = (new double[Parameters.Length], Space.Dimension);
        errors.AsSpan().Fill(double.NaN);
        if (Peaks is [{ Covariance: { } covariance } peak, ..] && !Options.Estimator.IsRanked())
        {
            for (var i = 0; i < size; i++)
            {
                var parameter = Space.Coordinates[i].Index;
                if (peak.Courses[i].Kind == CourseKind.Determined)
                {
                    errors[parameter] = Information.StandardError(covariance, jacobian.Slice(parameter * size, size));
                }
            }
        }

        return standardErrors = errors;
    }

    /// <summary>The free parameters that the data do not determine.</summary>
    public IEnumerable<IrregularParameter> Irregular() =>
        from each in (HasEstimate ? Peaks[0].Courses : []).Index()
        where each.Item.Kind != CourseKind.Determined
        let coordinate = Space.Coordinates[each.Index]
        select new IrregularParameter(
            coordinate.Parameter.Name,
            each.Item.Kind,
            each.Item.Direction > 0 == coordinate.Increases,
            each.Item.Kind is CourseKind.Flat or CourseKind.MeetsData ? double.NaN : Space.Limit(each.Index, each.Item.Direction));

    /// <summary>The covariance of the free parameters; NaN wherever <see cref="StandardErrors()"/> is.</summary>
    public double[][] Covariance() => ScaledByErrors(Correlations(), (entry, a, b) => entry * a * b);

    /// <summary>The negated second derivatives of the objective in the free parameters; null unless it has a regular maximum.</summary>
    public double[][]? ObservedInformation()
    {
        if (Status != FitStatus.Converged || Surface is null || Options.Estimator.IsRanked())
        {
            return null;
        }

        var correlations = Correlations();
        var negated = Triangle.Build(FreeParameters, (i, j) => -correlations[(i * FreeParameters) + j]);
        return Information.Inverse(negated, new bool[FreeParameters]) is { } inverse ? ScaledByErrors(inverse, (entry, a, b) => entry / a / b) : null;
    }

    /// <summary>Correlations stay within range where a parameter of 1e-200 makes its covariances underflow.</summary>
    private double[] Correlations()
    {
        var (size, errors, jacobian) = (FreeParameters, StandardErrors(), Space.Jacobian(Point));
        var covariance = Peaks[0].Covariance ?? new double[size * size];
        var slopes = Space.Coordinates.Select(each => jacobian.Skip(each.Index * size).Take(size).Select(slope => slope / errors[each.Index]).ToArray()).ToArray();
        return [.. slopes.SelectMany(row => slopes.Select(column => Information.Times(covariance, column).Zip(row, (a, b) => a * b).Sum()))];
    }

    private double[][] ScaledByErrors(double[] matrix, Func<double, double, double, double> scale)
    {
        var all = StandardErrors();
        var errors = Space.Coordinates.Select(coordinate => all[coordinate.Index]).ToArray();
        return [.. errors.Select((a, i) => errors.Select((b, j) => scale(matrix[(i * errors.Length) + j], a, b)).ToArray())];
    }
}
