using OrleansLifetime.Statistics.Data;

namespace OrleansLifetime.Statistics.Reading;

/// <summary>Statuses whose meaning is beyond doubt. Numbers are not among them: R and SAS disagree on 0 and 1.</summary>
internal static class StatusWords
{
    // In English, Portuguese, Spanish, French, Italian, German, Dutch, the Nordic languages, Polish, Czech and Russian,
    // without accents.
    private static readonly string[] StemsOfCensored =
        ["censor", "censur", "zensier", "gecensur", "sensur", "cenzur", "cenzor", "цензур", "suspen", "sospes"];

    public static ObservationKind? KindOf(string status) => status == "+" ? ObservationKind.RightCensored : Letters(status) switch
    {
        "f" or "fail" or "failed" or "failure" or "dead" or "died" or "death" or "event" or "exact" or "uncensored" or "notcensored" => ObservationKind.Exact,
        "s" or "c" or "rc" or "susp" or "suspended" or "suspension" or "cens" or "censored" or "right" or "rightcensored" or "running" or "stillrunning"
            or "alive" or "survived" or "working" or "inservice" or "withdrawn" or "runout" or "notfailed" or "unfailed" => ObservationKind.RightCensored,
        "lc" or "left" or "leftcensored" => ObservationKind.LeftCensored,
        "ic" or "interval" or "intervalcensored" => ObservationKind.IntervalCensored,
        _ => null,
    };

    /// <summary>
    /// For a column that is known to be the status. Only English words make a column the status by themselves.
    /// </summary>
    public static ObservationKind? KindInAnyLanguage(string status) => KindOf(status) ?? Letters(status) switch
    {
        "falha" or "falhas" or "falhou" or "obito" or "morto" or "falla" or "fallas" or "fallo" or "fallos" or "averia"
            or "muerto" or "panne" or "pannes"
            or "defaillance" or "defaillant" or "deces" or "guasto" or "guasti" or "ausfall" or "ausfalle"
            or "ausgefallen" or "defekt" or "verstorben"
            or "gefaald" or "awaria" or "отказ" => ObservationKind.Exact,
        "vivo" or "vivant" or "sobrevivente" or "sobreviviente" or "survivant" or "uberlebt" or "intakt"
            or "durchlaufer" or "inbetrieb" or "enservice"
            or "enservicio" or "inservizio" or "emoperacao" or "funcionando" => ObservationKind.RightCensored,
        var word when ColumnNames.Words(status).Length == 1 && HasStemOfCensored(word) => ObservationKind.RightCensored,
        _ => null,
    };

    /// <summary>Also yes or no, under a name that asks a question such as "failed" or "censurado".</summary>
    /// <param name="others">Some of the column's values.</param>
    public static ObservationKind? KindUnder(string columnName, string status, IEnumerable<string> others)
    {
        var name = Letters(columnName);
        var asked = name switch
        {
            "failed" or "isfailed" or "dead" or "died" => ObservationKind.Exact,
            "censored" or "iscensored" or "suspended" => ObservationKind.RightCensored,
            _ => KindOf(name) is null && !name.StartsWith("censor", StringComparison.Ordinal)
                ? KindInAnyLanguage(columnName)
                : null,
        };

        // Beside N, S is the yes of Portuguese, Spanish and Italian; beside F it is a suspension.
        var answer = Letters(status) == "s" && others.Any(other => Letters(other) == "n") ? true : Answer(status);
        return (asked, answer) switch
        {
            (null, _) or (_, null) => KindInAnyLanguage(status),
            (_, true) => asked,
            (_, false) => asked == ObservationKind.Exact ? ObservationKind.RightCensored : ObservationKind.Exact,
        };
    }

    /// <summary>
    /// Whether a short text says that a unit did not fail. Single letters and "right" mean too many other things.
    /// </summary>
    public static bool MentionsCensoring(string text, int mostWords) =>
        ColumnNames.Words(text) is var words && words.Length <= mostWords
        && (Array.Exists(words, word => HasStemOfCensored(Letters(word)))
            || (Letters(text) is { Length: > 2 } and not "right"
                && KindInAnyLanguage(text) == ObservationKind.RightCensored));

    public static bool IsFlag(string status) =>
        status is "0" or "1" or "0.0" or "1.0"
            || status.ToLowerInvariant() is "yes" or "y" or "true" or "no" or "n" or "false";

    public static bool? Answer(string status) => Letters(status) switch
    {
        "yes" or "y" or "true" or "sim" or "si" or "oui" or "o" or "ja" or "j" or "tak" or "ano" or "da" or "да"
            or "igen" or "kylla"
            or "wahr" or "waar" or "vrai" or "vero" or "verdadeiro" or "verdadero" or "sant" or "prawda" => true,
        "no" or "n" or "false" or "nao" or "non" or "nein" or "nee" or "nej" or "nei" or "nie" or "ne" or "nu" or "нет"
            or "nem" or "ei"
            or "falsch" or "onwaar" or "faux" or "falso" or "falskt" or "falsz" => false,
        _ => null,
    };

    public static ObservationKind? KindOfMark(string mark) => mark switch
    {
        "<" or "<=" or "≤" => ObservationKind.LeftCensored,
        ">" or ">=" or "≥" => ObservationKind.RightCensored,
        "=" => ObservationKind.Exact,
        _ => null,
    };

    public static bool AreMarks(List<string> values) =>
        values.TrueForAll(value => KindOfMark(value) is not null || Numerals.IsMissing(value))
        && values.Exists(value => KindOfMark(value) is not (null or ObservationKind.Exact));

    private static bool HasStemOfCensored(string word) =>
        Array.Exists(StemsOfCensored, stem => word.StartsWith(stem, StringComparison.Ordinal));

    /// <summary>In lower case, without punctuation or accents.</summary>
    private static string Letters(string text)
    {
        const string Accented = "áàâãäåçéèêëíìîïłñóòôõöúùûü", Plain = "aaaaaaceeeeiiiilnooooouuuu";
        return string.Concat(text.ToLowerInvariant()
            .Where(letter => letter is not (' ' or '-' or '_' or '.' or '?' or (>= '\u0300' and <= '\u036F')))
            .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter));
    }
}
