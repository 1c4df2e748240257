namespace OrleansLifetime.Statistics;

/// <summary>Finds what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MostSuggestions = 3;
    private const int LongestName = 80;

    /// <summary>A sentence with the nearest names, or with all of them if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        var names = known.ToList();
        var bare = Bare(typed[..Math.Min(typed.Length, LongestName)]);
        var distances = names.ConvertAll(name => name.EndsWith('.' + typed, StringComparison.Ordinal) ? 0 : Distance(bare, Bare(name)));
        var nearest = Math.Min(distances.DefaultIfEmpty().Min(), Math.Min(bare.Length - 1, 1 + (bare.Length / 4)));
        var near = names.Where((_, i) => distances[i] <= nearest).Take(MostSuggestions).ToList();
        return near.Count > 0 ? $"Did you mean {string.Join(" or ", near.Select(name => $"'{name}'"))}?" : $"Use one of: {string.Join(", ", names)}.";
    }

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The fewest insertions, deletions, changes and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j : Math.Min(1 + Math.Min(cost[i - 1, j], cost[i, j - 1]), cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
