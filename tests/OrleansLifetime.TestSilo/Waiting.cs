using System.Diagnostics;
using OrleansLifetime.Contracts;

namespace OrleansLifetime.TestSilo;

internal static class Waiting
{
    /// <summary>Far more than anything should take: it turns a hang into a failure, and measures nothing.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    public static async Task Until(string what, Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(50))
        {
            if (clock.Elapsed > Limit)
            {
                throw new TimeoutException($"Gave up waiting until {what}.");
            }
        }
    }

    public static async Task<StudyState> Until(this IStudyService service, string id, string what, Func<StudyState, bool> holds)
    {
        StudyState? state = null;
        try
        {
            await Until(what, async () => holds(state = await service.GetState(id, CancellationToken.None)));
            return state!;
        }
        catch (TimeoutException error)
        {
            throw new TimeoutException($"{error.Message} {state}", error);
        }
    }

    public static Task<StudyState> UntilEnded(this IStudyService service, string id) => service.Until(id, "the study ends", state => state.HasEnded());
}
