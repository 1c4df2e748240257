using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

internal static class Limits
{
    public static void Check(string work, double asked, long most, string noun, string setting)
    {
        if (asked > most)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                $"The {work} needs {NumberText.Brief(asked)} {noun}s, and this server takes at most {NumberText.Count(most, noun)}. Make it smaller, or have the server's {setting} raised.");
        }
    }

    public static void Check(string unit, RoughMemory needed, long most)
    {
        if (needed.Total > most)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                $"{unit} needs about {Megabytes(needed.Total)} of memory, "
                + $"and this server gives one at most {Megabytes(most)}. "
                + $"Use {needed.Advice}, or silos with more memory.");
        }
    }

    public static void CheckJobLength(long length, long most)
    {
        if (length > most)
        {
            throw new ServiceException(
                ServiceError.TooLarge,
                $"The data take {Megabytes(length)}, and this server accepts at most {Megabytes(most)}. "
                + "Leave out --server and --cluster to work locally.");
        }
    }

    public static string Megabytes(long bytes) =>
        $"{NumberText.Count((long)Math.Ceiling(bytes / (double)(1 << 20)))} MB";
}
