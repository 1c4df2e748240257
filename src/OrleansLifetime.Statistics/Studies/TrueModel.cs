using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Studies;

/// <summary>A law that a study draws from.</summary>
internal sealed record TrueModel(Distribution Distribution)
{
    /// <summary>By name, in the model's order.</summary>
    public IReadOnlyDictionary<string, double> Values { get; } = new OrderedDictionary<string, double>(
        Distribution.Model.Parameters.Select((parameter, i) => KeyValuePair.Create(parameter.Name, Distribution.Parameters[i])));

    /// <param name="defaults">Values for parameters that the node leaves out.</param>
    /// <param name="bounds">What the values must lie within, besides their ranges.</param>
    public static TrueModel Read(
        YamlValue node, Model model, IReadOnlyDictionary<string, double>? defaults = null, IReadOnlyDictionary<string, (double Lower, double Upper)>? bounds = null)
    {
        var values = defaults?.ToDictionary() ?? [];
        foreach (var (parameter, entry) in node.ByParameter(model, "1.5"))
        {
            var value = values[parameter.Name] = entry.Number();
            if (!parameter.Allows(value))
            {
                throw entry.Error($"{NumberText.Exact(value)} is outside the range of {model.Name}, which needs {parameter}. Choose a value in that range.");
            }

            if (bounds is not null && bounds.TryGetValue(parameter.Name, out var box) && (value < box.Lower || value > box.Upper))
            {
                throw entry.Error(
                    $"{NumberText.Exact(value)} is outside its bounds [{NumberText.Exact(box.Lower)}, {NumberText.Exact(box.Upper)}], where no estimate could reach it. Widen the bounds, or change the value.");
            }
        }

        return new TrueModel(new Distribution(model, node.Blame(() => model.ParameterVector(values))));
    }
}
