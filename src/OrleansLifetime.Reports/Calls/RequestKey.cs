using System.Reflection;
using System.Text.Json;

namespace OrleansLifetime.Reports.Calls;

/// <summary>One option of a request: the property SeenBy is the key seenBy and the flag --seen-by.</summary>
internal sealed class RequestKey(PropertyInfo property)
{
    public string Name { get; } = JsonNamingPolicy.CamelCase.ConvertName(property.Name);

    public string Flag => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name);

    public Type Type => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>Whether its value is the name of a file, which no call may give.</summary>
    public bool NamesFile => property.Name == nameof(FitRequest.SaveResamples);

    /// <summary>All but the data, the model's first.</summary>
    public static RequestKey[] Of(Type request) =>
        [.. request.GetProperties().Where(each => each.Name != nameof(DataRequest.Data)).Select(each => new RequestKey(each))];

    public object? ValueIn(DataRequest request) => property.GetValue(request);

    /// <summary>Only for a request that is still being built.</summary>
    public void Set(DataRequest request, object value) => property.SetValue(request, value);
}
