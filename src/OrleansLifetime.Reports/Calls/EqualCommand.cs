using System.Globalization;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Calls;

/// <summary>The command line that asks what a request asks.</summary>
internal static class EqualCommand
{
    public const string DefinitionFile = "model.yaml";

    public static string Of(ModelRequest request) => CommandLineText.Verbatim(Arguments(request));

    public static string[] Arguments(ModelRequest request) =>
    [
        request is FitRequest ? "fit" : "compare",
        request.Data.Name.StartsWith('-') ? $"./{request.Data.Name}" : request.Data.Name,
        .. RequestKey.Of(request.GetType()).SelectMany(key => ArgumentsOf(key, key.ValueIn(request))),
    ];

    private static IEnumerable<string> ArgumentsOf(RequestKey key, object? value) => (key.Name, value) switch
    {
        ("plots", _) or (_, null or false) => [],
        (_, true) => [key.Flag],
        ("define", IReadOnlyList<string> definitions) => definitions.Count > 0 ? [key.Flag, DefinitionFile] : [],
        _ => Values(value).SelectMany(IEnumerable<string> (text) => text.StartsWith('-') ? [$"{key.Flag}={text}"] : [key.Flag, text]),
    };

    private static IEnumerable<string> Values(object value) => value switch
    {
        IReadOnlyList<string> texts => texts,
        IReadOnlyDictionary<string, double> numbers => numbers.Select(each => $"{each.Key}={NumberText.Exact(each.Value)}"),
        IReadOnlyDictionary<string, (double Lower, double Upper)> ranges =>
            ranges.Select(each => $"{each.Key}={NumberText.Exact(each.Value.Lower)}:{NumberText.Exact(each.Value.Upper)}"),
        double number => [NumberText.Exact(number)],
        _ => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
    };
}
