using OrleansLifetime.Grains.Memory;

namespace OrleansLifetime.Server.Tests;

public sealed class WeighedCacheTests
{
    private static readonly string[] Keys = ["a", "b", "c", "d"];

    [Fact]
    public void The_entry_used_longest_ago_makes_room_and_the_newest_always_stays()
    {
        using var cache = new WeighedCache(100);
        void Add(string key, long bytes) => cache.GetOrAdd(key, bytes, () => key);
        string[] Kept() => Array.FindAll(Keys, key => cache.Find<string>(key) is not null);

        Add("a", 40);
        Add("b", 40);
        cache.Find<string>("a");
        Add("c", 40);
        Assert.Equal(["a", "c"], Kept());

        cache.Trim(0, key => key == "a");
        Assert.Equal(["a"], Kept());

        Add("d", 1000);
        Assert.Equal(["d"], Kept());
    }
}
