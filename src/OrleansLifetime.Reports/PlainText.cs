namespace OrleansLifetime.Reports;

internal static class PlainText
{
    /// <summary>Blanks control characters, so that a user's text can neither break a row nor command a terminal.</summary>
    public static string OneLine(string text)
    {
        var letters = text.ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            if (char.IsControl(letters[i]) || letters[i] is '\u2028' or '\u2029' or '\uFFFE' or '\uFFFF')
            {
                letters[i] = ' ';
            }
        }

        return new string(letters);
    }

    /// <summary>The same, keeping line breaks.</summary>
    public static string Lines(string text) => string.Join('\n', Array.ConvertAll(text.Split('\n'), line => OneLine(line.TrimEnd('\r'))));
}
