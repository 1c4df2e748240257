using System.Text.Json;

namespace OrleansLifetime.Statistics;

internal static class EnumText
{
    /// <summary>The spelling of an enum's value in files and results.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static string[] NamesOf<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), NameOf);
}
