using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Statuses whose meaning is beyond doubt. Numbers are not among them: R and SAS disagree on 0 and 1.</summary>
internal static class StatusWords
{
    public static ObservationKind? KindOf(string status) => status == "+" ? ObservationKind.RightCensored : Letters(status) switch
    {
        "f" or "fail" or "failed" or "failure" or "dead" or "died" or "death" or "event" or "exact" or "uncensored" or "notcensored" => ObservationKind.Exact,
        "s" or "c" or "rc" or "susp" or "suspended" or "suspension" or "cens" or "censored" or "right" or "rightcensored" or "running" or "stillrunning"
            or "alive" or "survived" or "working" or "inservice" or "withdrawn" or "runout" or "notfailed" or "unfailed" => ObservationKind.RightCensored,
        "lc" or "left" or "leftcensored" => ObservationKind.LeftCensored,
        "ic" or "interval" or "intervalcensored" => ObservationKind.IntervalCensored,
        _ => null,
    };

    public static bool IsFlag(string status) => status is "0" or "1" or "0.0" or "1.0" || Answer(status) is not null;

    /// <summary>The meaning of yes or no under a name that asks a question, such as "failed" or "censored".</summary>
    public static ObservationKind? KindOfAnswer(string columnName, string status) => (Letters(columnName), Answer(status)) switch
    {
        ("failed" or "isfailed" or "dead" or "died", { } yes) => yes ? ObservationKind.Exact : ObservationKind.RightCensored,
        ("censored" or "iscensored" or "suspended", { } yes) => yes ? ObservationKind.RightCensored : ObservationKind.Exact,
        _ => null,
    };

    private static bool? Answer(string status) => status.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" => true,
        "no" or "n" or "false" => false,
        _ => null,
    };

    private static string Letters(string text) => string.Concat(text.ToLowerInvariant().Where(letter => letter is not (' ' or '-' or '_' or '.' or '?')));
}
