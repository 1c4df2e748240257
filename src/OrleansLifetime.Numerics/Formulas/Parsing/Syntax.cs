using System.Globalization;

namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>A formula as it was written. <paramref name="Position"/> counts characters from 0.</summary>
internal abstract record Syntax(int Position)
{
    public sealed record Number(int Position, double Value) : Syntax(Position);

    public sealed record Name(int Position, string Text) : Syntax(Position);

    /// <summary>One of + - * / ^. A leading minus is a subtraction from 0.</summary>
    public sealed record Operation(int Position, char Operator, Syntax Left, Syntax Right) : Syntax(Position);

    public sealed record Call(int Position, string Function, IReadOnlyList<Syntax> Arguments) : Syntax(Position);

    /// <summary>This node and all below it.</summary>
    public IEnumerable<Syntax> Nodes()
    {
        var waiting = new Stack<Syntax>([this]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            IReadOnlyList<Syntax> children = node switch
            {
                Operation operation => [operation.Left, operation.Right],
                Call call => call.Arguments,
                _ => [],
            };
            for (var i = children.Count - 1; i >= 0; i--)
            {
                waiting.Push(children[i]);
            }
        }
    }

    public bool Mentions(string name) => Nodes().Any(node => node is Name found && found.Text == name);

    /// <summary>The same for parts that are written alike, wherever they stand.</summary>
    public string Spelling() => this switch
    {
        Number number => number.Value.ToString(CultureInfo.InvariantCulture),
        Name name => name.Text,
        Operation operation => $"({operation.Left.Spelling()}{operation.Operator}{operation.Right.Spelling()})",
        Call call => $"{call.Function}({string.Join(',', call.Arguments.Select(argument => argument.Spelling()))})",
        _ => throw new InvalidOperationException($"{GetType().Name} is no part of a formula."),
    };
}
