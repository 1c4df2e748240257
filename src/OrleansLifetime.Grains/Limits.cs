using OrleansLifetime.Contracts;
using OrleansLifetime.Statistics;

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
}
