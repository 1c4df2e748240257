using OrleansLifetime.Numerics.Optimisation;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Objectives;

/// <summary>The rung at which a search begins. Unless what it finds is plain, it goes on to the full search.</summary>
internal enum SearchEffort
{
    /// <summary>The full search at once, for a real data set.</summary>
    Thorough,

    /// <summary>One batch of scattered starts, for simulated samples, which are fitted by the million.</summary>
    Quick,

    /// <summary>The leaders of a particle swarm, as in Marinho et al. (2019).</summary>
    Swarm,
}

internal sealed record FitOptions
{
    /// <summary>Closed bounds, by parameter name. An infinite end leaves that side to the parameter's range.</summary>
    public IReadOnlyDictionary<string, (double Lower, double Upper)> Bounds { get; init; } = new Dictionary<string, (double, double)>();

    public IReadOnlyDictionary<string, double> Fixed { get; init; } = new Dictionary<string, double>();

    public Estimator Estimator { get; init; }

    public SwarmOptions Swarm { get; init; } = new();

    public SearchEffort Effort { get; init; }

    /// <summary>These options, checked against the model, with each parameter under the name that the model gives it.</summary>
    /// <exception cref="InputException">A name is not the model's, or a value is outside its parameter's range.</exception>
    public FitOptions For(Model model)
    {
        var named = this with { Bounds = Renamed(model, Bounds), Fixed = Renamed(model, Fixed) };
        foreach (var parameter in model.Parameters)
        {
            var isFixed = named.Fixed.TryGetValue(parameter.Name, out var value);
            if (isFixed && !parameter.Allows(value))
            {
                throw new InputException($"{parameter.Name} cannot be fixed at {NumberText.Exact(value)}: {model.Name} needs a finite {parameter}.");
            }

            if (named.Bounds.TryGetValue(parameter.Name, out var bounds) && Fault(parameter, bounds.Lower, bounds.Upper, isFixed) is { } fault)
            {
                throw new InputException($"The bounds {NumberText.Exact(bounds.Lower)}:{NumberText.Exact(bounds.Upper)} of {parameter.Name} {fault}.");
            }
        }

        return named;
    }

    /// <summary>The free parameters of the law itself, without a regression's coefficients.</summary>
    public int FreeOfLaw(Model model) => model.With(null).Parameters.Count(parameter => !Fixed.ContainsKey(parameter.Name));

    /// <summary>The model's name with any fixed values, as compare takes it: <c>weibull[shape=2]</c>.</summary>
    public string NameOf(Model model)
    {
        var held = model.Parameters.Where(each => Fixed.ContainsKey(each.Name)).Select(each => $"{each.Name}={NumberText.Exact(Fixed[each.Name])}");
        return Fixed.Count == 0 ? model.Name : $"{model.Name}[{string.Join(',', held)}]";
    }

    private static string? Fault(Parameter parameter, double lower, double upper, bool isFixed) =>
        isFixed ? "cannot apply, because it is also fixed. Keep one of the two"
        : !(lower < upper) ? "are empty. Give the lower bound first; to hold a parameter at one value, fix it"
        : (double.IsFinite(lower) && lower < parameter.Lower) || (double.IsFinite(upper) && upper > parameter.Upper) || lower >= parameter.Upper || upper <= parameter.Lower
            ? $"go outside its range. Keep to {parameter}"
        : null;

    private static Dictionary<string, T> Renamed<T>(Model model, IReadOnlyDictionary<string, T> values)
    {
        var renamed = new Dictionary<string, T>();
        foreach (var (name, value) in values)
        {
            if (!renamed.TryAdd(model.Parameters[model.IndexOf(name)].Name, value))
            {
                throw new InputException($"{name} is given twice, under two names. Keep one.");
            }
        }

        return renamed;
    }
}
