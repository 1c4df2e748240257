using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using OrleansLifetime.Numerics.Simd;
using OrleansLifetime.Statistics.Models;
using OrleansLifetime.Statistics.Models.Properties;
using OrleansLifetime.Statistics.Models.Regressions;
using OrleansLifetime.Statistics.Objectives;

namespace OrleansLifetime.Statistics.Inference;

internal enum TargetKind
{
    Parameter,
    Mean,
    Quantile,
    Rmst,
    Survival,
    Hazard,
}

/// <summary>Something to estimate: a parameter, or a function of them all. Sets of parameters lie one after another.</summary>
internal sealed partial class Target
{
    private const string Choices = "a parameter, mean, median, quantile(0.1), b10, survival(720), hazard(720) or rmst(720)";

    // Searches stop near 1e300. A limit interpolated towards such a value is only a few powers of ten smaller.
    private const double Edge = 1e290;

    private const string Link = " at ";

    private readonly Model model;

    // For a target at a condition, the same of one unit's law.
    private readonly Target? ofUnit;

    private Target(Model model, TargetKind kind, double argument, Condition? at = null)
    {
        (this.model, Kind, Argument, At) = (model, kind, argument, at);
        ofUnit = at is null ? null : new Target(model.Regression!.UnitModel, kind, argument);
        var parameter = ParameterIndex is { } index ? model.Parameters[index] : null;

        // The law's mean takes its other name where it would be mistaken for a parameter.
        var mean = at is null && model.Parameters.Any(each => each.Name == "mean") ? "mttf" : "mean";
        Quantity = parameter?.Name ?? (kind == TargetKind.Mean ? mean : $"{kind.ToString().ToLowerInvariant()}({NumberText.Exact(argument)})");
        Name = at is null ? Quantity : Quantity + Link + at.Text;
        Lower = parameter?.Lower ?? (kind is TargetKind.Mean or TargetKind.Quantile && model.Support == Support.Real ? double.NegativeInfinity : 0);
        Upper = parameter?.Upper ?? (kind == TargetKind.Survival ? 1 : kind == TargetKind.Rmst ? argument : double.PositiveInfinity);
    }

    /// <summary>With any condition, as in "mean at temp=40". It parses back to itself.</summary>
    public string Name { get; }

    /// <summary>The name without a condition.</summary>
    public string Quantity { get; }

    /// <summary>The covariates at which a regression's target is taken; null for a parameter.</summary>
    public Condition? At { get; }

    public TargetKind Kind { get; }

    /// <summary>The probability of a quantile, or the time of a survival, hazard or restricted mean.</summary>
    public double Argument { get; }

    public int? ParameterIndex => Kind == TargetKind.Parameter ? (int)Argument : null;

    /// <summary>The lower end of the mathematical range.</summary>
    public double Lower { get; }

    public double Upper { get; }

    /// <summary>The parameters that are not fixed, then the other targets asked for, each once.</summary>
    public static Target[] List(Model model, FitOptions options, IEnumerable<string> others)
    {
        var held = options.For(model).Fixed;
        return [.. Parameters(model)
            .Concat(others.Select(text => Parse(text, model)))
            .Where(target => target.ParameterIndex is null || !held.ContainsKey(target.Name))
            .DistinctBy(target => target.Name)];
    }

    /// <summary>Each text that needs a condition, at each of these. Conditions alone ask for the median.</summary>
    public static IEnumerable<string> AtEach(IReadOnlyList<string> conditions, IReadOnlyList<string> texts, Model model) => conditions.Count == 0 ? texts
        : model.Regression is null ? throw new InputException($"The condition '{conditions[0]}' sets covariates, but there is no regression.")
        : from condition in conditions
          from text in texts.DefaultIfEmpty("median")
          let isParameter = model.Find(text.Trim()) >= 0 && text.Trim() is not ("mean" or "mttf" or "median")
          select isParameter || text.Contains(Link, StringComparison.Ordinal) ? text : text + Link + condition;

    public static Target[] Parameters(Model model) => [.. model.Parameters.Select((_, i) => new Target(model, TargetKind.Parameter, i))];

    /// <exception cref="InputException">The text is no target of this model.</exception>
    public static Target Parse(string text, Model model)
    {
        if (Array.Find(Parameters(model), target => target.Name == text.Trim()) is { } parameter)
        {
            return parameter;
        }

        var parts = model.Regression is null ? [text] : text.Split(Link, 2);
        var match = Form().Match(parts[0].ToLowerInvariant());
        double Number(string exponent = "") =>
            double.TryParse(match.Groups["number"].Value + exponent, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        var (kind, argument) = (match.Groups["name"].Value, match.Groups["number"].Success) switch
        {
            ("mean" or "mttf", false) => (TargetKind.Mean, 0),
            ("median", false) => (TargetKind.Quantile, 0.5),
            ("quantile", true) => (TargetKind.Quantile, Number()),

            // Moving the point in the text keeps b0.7 at exactly 0.007.
            ("b", true) => (TargetKind.Quantile, Number("e-2")),
            ("survival" or "reliability", true) => (TargetKind.Survival, Number()),
            ("hazard", true) => (TargetKind.Hazard, Number()),
            ("rmst", true) => (TargetKind.Rmst, Number()),
            _ => throw new InputException(
                $"'{parts[0]}' is not a target. Write {Choices}; the parameters of {model.Name} are {string.Join(", ", model.Parameters.Select(each => each.Name))}."),
        };
        var isTime = double.IsFinite(argument) && (argument > 0 || model.Support == Support.Real);
        var fault = kind switch
        {
            TargetKind.Quantile => argument is > 0 and < 1 ? null : "a probability between 0 and 1, as in quantile(0.1), or a percentage, as in b10",
            TargetKind.Survival or TargetKind.Hazard => isTime ? null : "a time at which a unit can fail, as in survival(720)",
            TargetKind.Rmst => argument > 0 && double.IsFinite(argument) ? null : "a positive time up to which survival is integrated, as in rmst(720)",
            TargetKind.Parameter or TargetKind.Mean => null,
        };
        if (model.Regression is { Design.Table: var table } && parts is [_])
        {
            fault ??= $"the covariates at which it is wanted. Give them under 'at', as in --at {table.TextOf(table[0])}";
        }

        return fault is null
            ? new Target(model, kind, argument, parts is [_, var condition] ? Condition.Parse(condition, model.Regression!.Design) : null)
            : throw new InputException($"The target '{parts[0]}' needs {fault}.");
    }

    public static Target QuantileAt(Model model, double probability, Condition at) => new(model, TargetKind.Quantile, probability, at);

    public double Value(ReadOnlySpan<double> parameters)
    {
        var value = 0.0;
        Values(parameters, new Span<double>(ref value));
        return value;
    }

    /// <summary>One value for each set; NaN for a set without an estimate.</summary>
    public void Values(ReadOnlySpan<double> sets, Span<double> results)
    {
        Evaluate(sets, results);
        for (var i = 0; i < results.Length && Kind >= TargetKind.Survival; i++)
        {
            results[i] = Portable.Exp(results[i]);
        }
    }

    /// <summary>Whether a value is infinite, or has run as far towards infinity or zero as doubles allow.</summary>
    public bool IsAtEdge(double value) => Math.Abs(value) > Edge || (value != 0 && Math.Abs(value) < 1 / Edge && (Lower == 0 || Upper == 0));

    /// <summary>The value or, at the edge of the doubles, the limit that it runs to.</summary>
    public double OrLimit(double value) => !IsAtEdge(value) ? value : Math.Abs(value) > 1 ? value * double.PositiveInfinity : 0;

    public double Unconstrained(ReadOnlySpan<double> parameters)
    {
        var value = 0.0;
        UnconstrainedValues(parameters, new Span<double>(ref value));
        return value;
    }

    /// <summary>The values on a scale without ends, increasing with the target: a log, a logit, or −ln(−ln S) for a survival.</summary>
    public void UnconstrainedValues(ReadOnlySpan<double> sets, Span<double> results)
    {
        Evaluate(sets, results);
        foreach (ref var value in results)
        {
            value = Unconstrain(value);
        }
    }

    /// <summary>Puts the value that this target has under a true law, which may be of another model, on both scales.</summary>
    public TrueValue Under(Distribution law, double value) =>
        new(value, Kind >= TargetKind.Survival ? new Target(law.Model, Kind, Argument, At).Unconstrained(law.Values) : Unconstrain(value));

    public double FromUnconstrained(double position) => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        _ when Kind == TargetKind.Survival => Portable.Exp(-Portable.Exp(-position)),
        (true, true) => Lower + ((Upper - Lower) / (1 + Portable.Exp(-position))),
        (true, false) => Lower + Portable.Exp(position),
        (false, true) => Upper - Portable.Exp(-position),
        _ => position,
    };

    /// <summary>The derivative of <see cref="FromUnconstrained"/>.</summary>
    public double Slope(double position) => (double.IsFinite(Lower), double.IsFinite(Upper)) switch
    {
        _ when Kind == TargetKind.Survival => Portable.Exp(-position - Portable.Exp(-position)),
        (true, true) => (Upper - Lower) / (2 + Portable.Exp(position) + Portable.Exp(-position)),
        (true, false) => Portable.Exp(position),
        (false, true) => Portable.Exp(-position),
        _ => 1,
    };

    [GeneratedRegex(@"^\s*(?<name>[a-z]+)\s*(\(\s*(?<number>[^()]*?)\s*\)|(?<=b)(?<number>[0-9.]+))?\s*$")]
    private static partial Regex Form();

    /// <param name="value">As <see cref="Evaluate"/> gives it.</param>
    private double Unconstrain(double value) => Kind == TargetKind.Survival ? -Portable.Log(-value)
        : Kind == TargetKind.Hazard || (double.IsInfinity(Lower) && double.IsInfinity(Upper)) ? value
        : (double.IsFinite(Lower) ? Portable.Log(value - Lower) : 0) - (double.IsFinite(Upper) ? Portable.Log(Upper - value) : 0);

    private void EvaluateAtCondition(ReadOnlySpan<double> sets, Span<double> results)
    {
        var (width, unitWidth) = (model.Parameters.Count, ofUnit!.model.Parameters.Count);
        var units = ArrayPool<double>.Shared.Rent(results.Length * unitWidth);
        for (var i = 0; i < results.Length; i++)
        {
            model.Regression!.WriteUnit(sets.Slice(i * width, width), At!.Terms, stride: 1, units.AsSpan(i * unitWidth, unitWidth));
        }

        ofUnit.Evaluate(units.AsSpan(0, results.Length * unitWidth), results);
        ArrayPool<double>.Shared.Return(units);
    }

    /// <summary>A survival or a hazard is left as its logarithm.</summary>
    private void Evaluate(ReadOnlySpan<double> sets, Span<double> results)
    {
        if (ofUnit is not null)
        {
            EvaluateAtCondition(sets, results);
            return;
        }

        ModelFunction? function = Kind switch
        {
            TargetKind.Quantile => ModelFunction.Quantile,
            TargetKind.Survival => ModelFunction.LogSurvival,
            TargetKind.Hazard => ModelFunction.LogHazard,
            TargetKind.Parameter or TargetKind.Mean or TargetKind.Rmst => null,
        };
        if (Kind == TargetKind.Rmst)
        {
            model.Evaluator.RestrictedMeans(sets, Argument, results);
            return;
        }

        if (function is not null)
        {
            model.Evaluator.Evaluate(function.Value, sets, [Argument], results);
            return;
        }

        var width = model.Parameters.Count;
        for (var i = 0; i < results.Length; i++)
        {
            var set = sets.Slice(i * width, width);
            results[i] = ParameterIndex is { } index ? set[index] : set.Contains(double.NaN) ? double.NaN : Moments.Raw(model, set, order: 1);
        }
    }
}
