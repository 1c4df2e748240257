using System.Text.Json;
using OrleansLifetime.Statistics.Models;

namespace OrleansLifetime.Statistics.Tests.Models;

/// <summary>A line of a file in Reference/. All those values were computed with mpmath, at 90 digits or more.</summary>
internal sealed class ReferenceCase(JsonElement json)
{
    public JsonElement Json => json;

    public Distribution Law => field ??= LawOf(json, json.TryGetProperty("definition", out var text) ? ModelCatalogue.BuiltIn.With(text.GetString()!) : ModelCatalogue.BuiltIn);

    public static List<ReferenceCase> In(string file)
    {
        var text = File.ReadAllText(Repository.PathOf($"tests/OrleansLifetime.Statistics.Tests/Models/Reference/{file}.json"));
        return [.. JsonSerializer.Deserialize<JsonElement>(text).EnumerateArray().Select(entry => new ReferenceCase(entry))];
    }

    public static Distribution LawOf(JsonElement json, ModelCatalogue catalogue) =>
        catalogue.Resolve(json.GetProperty("model").GetString()!).At(Numbers(json.GetProperty("parameters")).Select(entry => (entry.Key, entry.Value)));

    public static Dictionary<string, double> Numbers(JsonElement json) =>
        json.EnumerateObject().Where(entry => entry.Value.ValueKind == JsonValueKind.Number).ToDictionary(entry => entry.Name, entry => entry.Value.GetDouble());

    public IEnumerable<Dictionary<string, double>> Rows(string name) => json.TryGetProperty(name, out var rows) ? rows.EnumerateArray().Select(Numbers) : [];

    public void AssertClose(string what, double expected, double actual, double relative, double absolute = 1e-300) =>
        Assert.True(Math.Abs(actual - expected) <= Math.Max(relative * Math.Abs(expected), absolute), $"{Law}: {what} is {actual}, not {expected}");

    public override string ToString() => json.GetProperty("model").GetString()!;
}
