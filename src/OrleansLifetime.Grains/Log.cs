using Microsoft.Extensions.Logging;
using OrleansLifetime.Statistics.Studies;

namespace OrleansLifetime.Grains;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Study {Study} was submitted, with {Stored} of {Total} replicas stored.")]
    public static partial void StudySubmitted(this ILogger logger, string study, long stored, long total);

    [LoggerMessage(LogLevel.Information, "Study {Study} has ended: {Status}. {Reason}")]
    public static partial void StudyEnded(this ILogger logger, string study, StudyStatus status, string reason);

    [LoggerMessage(LogLevel.Warning, "Study {Study} is paused. {Reason}")]
    public static partial void StudyPaused(this ILogger logger, string study, string reason);

    [LoggerMessage(LogLevel.Warning, "Study {Study} will go on from its stored ledger.")]
    public static partial void RunAbandoned(this ILogger logger, string study, Exception? error);

    [LoggerMessage(LogLevel.Debug, "A unit of study {Study} was lost on {Silo} ({Cause}), and will be redone.")]
    public static partial void UnitLost(this ILogger logger, string study, SiloAddress silo, string cause);

    [LoggerMessage(LogLevel.Error, "Unit {Unit} threw.")]
    public static partial void UnitThrew(this ILogger logger, string unit, Exception error);

    [LoggerMessage(LogLevel.Debug, "Work on fits and comparisons ({Call}) is put off.")]
    public static partial void CallPutOff(this ILogger logger, string call, Exception error);

    [LoggerMessage(LogLevel.Debug, "Housekeeping for study {Study} is put off.")]
    public static partial void HousekeepingPutOff(this ILogger logger, string study, Exception error);
}
