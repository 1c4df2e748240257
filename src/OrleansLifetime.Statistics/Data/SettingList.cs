using System.Runtime.InteropServices;

namespace OrleansLifetime.Statistics.Data;

/// <summary>Numbers the distinct settings of some covariates, in order of first appearance.</summary>
internal sealed class SettingList : IEqualityComparer<int>
{
    private readonly List<double> values = [];
    private readonly HashSet<int> numbers;
    private int width;

    public SettingList() => numbers = new(this);

    public int NumberOf(ReadOnlySpan<double> setting)
    {
        // The setting joins the list on trial, so that it can be looked up by its number.
        width = setting.Length;
        values.AddRange(setting);
        if (numbers.TryGetValue(numbers.Count, out var known))
        {
            values.RemoveRange(values.Count - width, width);
            return known;
        }

        numbers.Add(numbers.Count);
        return numbers.Count - 1;
    }

    public double[] ToArray() => [.. values];

    bool IEqualityComparer<int>.Equals(int x, int y) => At(x).SequenceEqual(At(y));

    int IEqualityComparer<int>.GetHashCode(int obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(At(obj)));
        return hash.ToHashCode();
    }

    private ReadOnlySpan<double> At(int number) => CollectionsMarshal.AsSpan(values).Slice(number * width, width);
}
