using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace OrleansLifetime.Statistics;

/// <summary>
/// Checks a text's syntax, depth and size on its flat stream of events, since loading it recurses into keys and values.
/// An alias counts as all that it stands for.
/// </summary>
internal sealed class YamlShape
{
    public const int MaxDepth = 16;

    /// <summary>
    /// The values and characters that aliases may add: several times the largest study that can be written out.
    /// </summary>
    public const int MaxRepeated = 8 << 20;

    private readonly Stack<Node> open = new([new Node()]);
    private readonly Dictionary<AnchorName, Node> anchors = [];
    private long repeated;

    public static void Check(string text, string source)
    {
        var (parser, shape) = (new Parser(new StringReader(text)), new YamlShape());
        try
        {
            while (parser.MoveNext())
            {
                if (shape.Take(parser.Current!) is { } fault)
                {
                    throw new InputException($"{source}, line {parser.Current!.Start.Line}: {fault}");
                }
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.End.Line ?? 1;
            var cause = error is YamlException ? error.Message.TrimEnd('.') : "A bracket or quote is not closed";
            throw new InputException(
                $"{source}, line {line}: this is not valid YAML or JSON. {cause}. "
                + "Check the brackets, colons and indentation.",
                error);
        }
    }

    /// <returns>What is wrong, or null.</returns>
    private string? Take(ParsingEvent next)
    {
        if (next is MappingEnd or SequenceEnd)
        {
            Close(open.Pop());
        }

        if (next is not (NodeEvent or AnchorAlias))
        {
            return null;
        }

        var parent = open.Peek();
        if (parent.KeyIsNext == true && next is not Scalar)
        {
            return "a key must be a plain name. Check the brackets, colons and indentation.";
        }

        parent.KeyIsNext = !parent.KeyIsNext;
        return next is AnchorAlias alias ? Repeat(alias.Value) : Begin((NodeEvent)next);
    }

    private string? Begin(NodeEvent start)
    {
        var node = new Node { KeyIsNext = start is MappingStart ? true : null };
        var fault = DepthFault(node);
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = node;
        }

        if (start is Scalar scalar)
        {
            node.Size += scalar.Value.Length;
            Close(node);
        }
        else
        {
            open.Push(node);
        }

        return fault;
    }

    private string? Repeat(AnchorName name)
    {
        if (anchors.GetValueOrDefault(name) is not { IsClosed: true } node)
        {
            return $"the alias *{name} stands for nothing that has ended before it. Put the value with &{name} first.";
        }

        Close(node);
        repeated += node.Size;
        return repeated > MaxRepeated
            ? $"the aliases repeat more than {NumberText.Count(MaxRepeated, "character")}. Use fewer, or shorter ones."
            : DepthFault(node);
    }

    private string? DepthFault(Node node) => open.Count - 1 + node.Depth > MaxDepth
        ? $"lists and mappings are nested too deeply. The limit is {MaxDepth} levels, with aliases followed."
        : null;

    private void Close(Node node)
    {
        var parent = open.Peek();
        node.IsClosed = true;
        parent.Depth = Math.Max(parent.Depth, 1 + node.Depth);
        parent.Size += node.Size;
    }

    private sealed class Node
    {
        /// <summary>Null for all but a mapping.</summary>
        public bool? KeyIsNext { get; set; }

        public bool IsClosed { get; set; }

        /// <summary>The levels from here down, this one included.</summary>
        public int Depth { get; set; } = 1;

        public long Size { get; set; } = 1;
    }
}
