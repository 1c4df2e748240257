using System.Text;
using System.Text.Json;

namespace OrleansLifetime.Contracts;

/// <summary>
/// Results in one piece of JSON, as HTTP gives them and as release 0.1.0 stored them, ready to be cut into pages.
/// </summary>
internal sealed class WholeResults
{
    private readonly byte[] json;
    private readonly List<(int From, int To)> cells = [];
    private readonly string frame;

    /// <exception cref="JsonException">It is no study's results.</exception>
    public WholeResults(byte[] json)
    {
        this.json = json;
        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName && !reader.ValueTextEquals("cells"))
        {
            reader.Skip();
        }

        if (!reader.Read() || reader.TokenType != JsonTokenType.StartArray)
        {
            throw new JsonException("The results have no cells.");
        }

        var opened = (int)reader.BytesConsumed;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            var from = (int)reader.TokenStartIndex;
            reader.Skip();
            cells.Add((from, (int)reader.BytesConsumed));
        }

        frame = Encoding.UTF8.GetString([.. json.AsSpan(..opened), .. json.AsSpan((int)reader.TokenStartIndex..)]);
    }

    public long Length => json.Length;

    public ResultPage Page(int firstCell, int count)
    {
        var end = (int)Math.Min(cells.Count, (long)firstCell + count);
        var list = firstCell < end ? json.AsSpan(cells[firstCell].From..cells[end - 1].To) : [];
        return new ResultPage(frame, [(byte)'[', .. list, (byte)']'], end < cells.Count ? new ResultCursor(end) : null);
    }
}
