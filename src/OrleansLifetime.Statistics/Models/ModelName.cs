namespace OrleansLifetime.Statistics.Models;

/// <summary>A model's name taken apart: that of a part or an alias, and those of the models inside it.</summary>
internal sealed record ModelName(string Head, IReadOnlyList<ModelName> Inner)
{
    /// <exception cref="InputException">The brackets do not match, a name is missing, or there are too many.</exception>
    public static ModelName Parse(string name)
    {
        var text = string.Concat(name.Where(letter => !char.IsWhiteSpace(letter)));
        var parts = 1 + text.Count(letter => letter is '(' or ',');
        if (parts > ModelCatalogue.MaxParts)
        {
            throw new InputException(text.Contains(',')
                ? $"The model has {parts} parts, and the limit is {ModelCatalogue.MaxParts}."
                : $"The model has {parts - 1} generators, and the limit is {ModelCatalogue.MaxParts - 1}.");
        }

        var position = 0;
        return Read(text, ref position) is { } whole && position == text.Length
            ? whole
            : throw new InputException($"'{name}' is not a model's name. Write a baseline, or generator(model), as in geometric(weibull).");
    }

    private static ModelName? Read(string text, ref int position)
    {
        var length = text.AsSpan(position).IndexOfAny("(,)") is >= 0 and var found ? found : text.Length - position;
        var (head, inner) = (text.Substring(position, length), new List<ModelName>());
        position += length;
        while (position < text.Length && text[position] == (inner.Count == 0 ? '(' : ','))
        {
            position++;
            if (Read(text, ref position) is not { } next)
            {
                return null;
            }

            inner.Add(next);
        }

        var isClosed = inner.Count == 0 || (position < text.Length && text[position++] == ')');
        return length > 0 && isClosed ? new(head, inner) : null;
    }
}
