namespace OrleansLifetime.Statistics.Reading;

/// <summary>Numbers pasted from a paper or a program, several to a line, every one of them a time.</summary>
internal static class PastedList
{
    /// <summary>Lines with fewer numbers than this are more likely a table with no header.</summary>
    public const int LeastWidth = 4;

    private static readonly string[] Separators = ["\t", ";", "|", "&", ", ", @"\\", " and "];

    public static bool Resembles(List<SampleRow> lines)
    {
        var tokens = lines.SkipWhile(IsTitle).SelectMany(line => Split(line[0])).ToList();
        return tokens.Count > 0 && tokens.Count(Numerals.IsTime) >= 0.8 * tokens.Count;
    }

    public static bool HoldsSeveral(string line) => Split(line).Count(Numerals.IsTime) > 1;

    /// <summary>Refuses what may be a table with no header, whose codes and counts would be taken for times.</summary>
    public static void RefuseIfColumns(string sourceName, List<SampleRow> lines)
    {
        var rows = lines.SkipWhile(IsTitle).Select(line => (Text: line[0], Tokens: Split(line[0]))).ToList();
        var width = rows.Max(row => row.Tokens.Count);
        var wraps = rows.SkipLast(1).All(row => row.Text.EndsWith(',') && row.Tokens.Count == width) && !rows[^1].Text.EndsWith(',');
        var hasCodes = rows.Count > 2 && rows.TrueForAll(row => row.Tokens.Count == width)
            && Enumerable.Range(0, width).Any(column => LooksLikeCodes(rows.ConvertAll(row => row.Tokens[column])));
        var hasGaps = rows.Exists(row => row.Text.Replace(" ", "").TrimEnd(',', ';', '\t') is var text && (text.Contains(",,") || text.Contains(";;") || text.Contains("\t\t")));
        if (rows.Count > 1 && !wraps && (width < LeastWidth || hasCodes || hasGaps))
        {
            var marks = rows.TrueForAll(row => Numerals.IsTime(row.Text)) ? " If each line is one number, add --decimal comma or --decimal point." : "";
            throw new InputException(
                $"{sourceName} has several numbers to a line and no header, so it may be columns or a list. For columns, add a header such as "
                + $"'time,count', or give positions, as in --time 1 --count 2. If every number is a time, add --time all.{marks}");
        }
    }

    public static SourceTable Open(string sourceName, Func<IEnumerable<(long Number, string Text)>> allLines, List<SampleRow> lines)
    {
        var titles = lines.TakeWhile(IsTitle).ToList();
        var sample = lines.Skip(titles.Count).SelectMany(line => Split(line[0]).Select(token => new SampleRow(line.Line, [token]))).ToList();
        var table = new SourceTable(sourceName, () => new CellCursor(allLines().SelectMany(Cells)), [.. titles, .. sample], new Heading(titles.Count, null)) { IsList = true };

        // Among whole numbers, a lone 12,15 is more likely a missing space than a decimal comma, and 1 200 a missing comma.
        foreach (var mark in ", ")
        {
            var marked = sample.FindAll(row => row[0].Contains(mark) && Numerals.IsTime(row[0]) && Numerals.Parse(row[0], '.') is null == (mark == ','));
            if (marked.Count > 0 && 4 * marked.Count <= sample.Count)
            {
                throw table.Refuse(marked[0].Line, $"{SourceTable.Quote(marked[0][0])} may be one number or two. Put each number on a line of its own, under the header 'time'.");
            }
        }

        return table;
    }

    private static IEnumerable<(long, object?[])> Cells((long Number, string Text) line) =>
        new SampleRow(line.Number, [line.Text]) is { IsEmpty: true } or { IsComment: true }
            ? [(line.Number, [line.Text])]
            : Split(line.Text).Select(token => (line.Number, new object?[] { token }));

    private static bool IsTitle(SampleRow line) =>
        line.IsComment || (Split(line[0]) is var tokens && (tokens.Count == 0 || (!char.IsDigit(tokens[0][0]) && !Numerals.IsTime(tokens[0])
            && (!Numerals.IsTime(tokens[^1]) || (tokens.Count(Numerals.IsTime) == 1 && !line[0].EndsWith(','))))));

    /// <summary>Row numbers, or the same few small whole numbers again and again.</summary>
    private static bool LooksLikeCodes(List<string> column) =>
        column.TrueForAll(cell => cell.All(char.IsAsciiDigit))
        && (ColumnContents.AreRowNumbers(column) || column.TrueForAll(cell => cell is "0" or "1" or "2")
            || 2 * column.Distinct().Count() <= column.Count);

    private static List<string> Split(string line)
    {
        var text = WithoutWrapping(line);
        var pieces = text.Split(Separators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var tokens = new List<string>();
        foreach (var piece in pieces.Select(piece => piece.Trim('"', '$', ',')).Where(piece => piece.Length > 0))
        {
            // A comma or a space is part of a number only where something else stands between the numbers.
            var words = pieces.Length > 1 && Numerals.IsTime(piece) ? [piece] : piece.Split([' ', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
            foreach (var word in words.Where(word => word != "and"))
            {
                var whole = pieces.Length + words.Length > 2 && Numerals.IsTime(word);
                tokens.AddRange(whole ? [word] : word.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(token => token.Trim('"')).Where(token => token.Length > 0));
            }
        }

        return tokens;
    }

    /// <summary>Drops a lead-in ("Data:", "x &lt;- c(", R's "[1]"), brackets and a closing full stop.</summary>
    private static string WithoutWrapping(string line)
    {
        if (line is ['[', ..] && line.IndexOf("] ", StringComparison.Ordinal) is > 1 and var close && line[1..close].All(char.IsAsciiDigit))
        {
            line = line[(close + 1)..];
        }

        foreach (var leadIn in (string[])[": ", "<-", "="])
        {
            if (line.IndexOf(leadIn, StringComparison.Ordinal) is > 0 and var at && char.IsLetter(line[0]) && line.Length > at + leadIn.Length)
            {
                line = line[(at + leadIn.Length)..].TrimStart();
            }
        }

        return (line.StartsWith("c(", StringComparison.Ordinal) ? line[1..] : line).TrimStart('(', '[', '{', ' ').TrimEnd(')', ']', '}', '.', ';', ' ');
    }
}
