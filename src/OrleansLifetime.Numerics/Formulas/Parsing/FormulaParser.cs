using System.Globalization;

namespace OrleansLifetime.Numerics.Formulas.Parsing;

/// <summary>Reads arithmetic as R and Python do: powers bind tightest and group to the right, so -x^2 is -(x^2).</summary>
internal sealed class FormulaParser
{
    public const int MaxLength = 1000;
    public const int MaxNesting = 40;

    private const char End = '\0';
    private const string Openings = "([{", Closings = ")]}";

    private readonly string text;
    private int position;
    private int nesting;

    private FormulaParser(string text) => this.text = text;

    public static Syntax Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            throw new FormulaException(MaxLength, $"the formula has {text.Length} characters, and the limit is {MaxLength}");
        }

        var parser = new FormulaParser(text);
        var formula = parser.Sum();
        return parser.position == text.Length ? formula : throw parser.Unexpected("an operator");
    }

    public static bool IsName(string text) => text.Length > 0 && StartsName(text[0]) && text.All(ContinuesName);

    private static bool IsOpening(char letter) => Openings.Contains(letter);

    private static bool StartsName(char letter) => char.IsLetter(letter);

    private static bool ContinuesName(char letter) => char.IsLetterOrDigit(letter) || letter == '_';

    private Syntax Sum()
    {
        var left = Product();
        while (Peek() is '+' or '-')
        {
            left = new Syntax.Operation(position, Take(), left, Product());
        }

        return left;
    }

    private Syntax Product()
    {
        var left = Signed();
        while (Peek() is '*' or '/')
        {
            left = new Syntax.Operation(position, Take(), left, Signed());
        }

        return left;
    }

    private Syntax Signed()
    {
        if (++nesting > MaxNesting)
        {
            throw new FormulaException(position, $"the formula nests more than {MaxNesting} levels deep");
        }

        var result = Peek() is '+' or '-'
            ? new Syntax.Operation(position, Take(), new Syntax.Number(position, 0), Signed())
            : Power();
        nesting--;
        return result;
    }

    private Syntax Power()
    {
        var root = Operand();
        var length = Peek() == '^' ? 1 : text.AsSpan(position).StartsWith("**") ? 2 : 0;
        if (length == 0)
        {
            return root;
        }

        position += length;
        return new Syntax.Operation(position - length, '^', root, Signed());
    }

    private Syntax Operand()
    {
        var first = Peek();
        if (IsOpening(first))
        {
            var opened = position++;
            var inner = Sum();
            Close(opened);
            return inner;
        }

        if (char.IsAsciiDigit(first) || first == '.')
        {
            return Number();
        }

        return StartsName(first) ? NameOrCall() : throw Unexpected("a number, a name or '('");
    }

    private Syntax.Number Number()
    {
        var start = position;
        Skip(letter => char.IsAsciiDigit(letter) || letter == '.');
        var firstDigit = position + (At(position + 1) is '+' or '-' ? 2 : 1);
        if (At(position) is 'e' or 'E' && char.IsAsciiDigit(At(firstDigit)))
        {
            position = firstDigit;
            Skip(char.IsAsciiDigit);
        }

        var digits = text[start..position];
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new Syntax.Number(start, value)
            : throw new FormulaException(start, $"'{digits}' is not a finite number");
    }

    private Syntax NameOrCall()
    {
        var start = position;
        Skip(ContinuesName);
        var name = text[start..position];
        if (!IsOpening(Peek()))
        {
            return new Syntax.Name(start, name);
        }

        if (name == Choice.Function)
        {
            return Conditional(start);
        }

        var opened = position;
        var arguments = new List<Syntax>();
        do
        {
            position++;
            arguments.Add(Sum());
        }
        while (Peek() == ',');
        Close(opened);
        return new Syntax.Call(start, name, arguments);
    }

    /// <summary>if(a &lt; b, c, d) becomes a call with a, b, c and d. The other comparisons exchange a pair of them.</summary>
    private Syntax.Call Conditional(int start)
    {
        var opened = position++;
        var left = Sum();
        var comparison = Peek() is '<' or '>' or '≤' or '≥' ? Take() : throw Unexpected("the < of if(a < b, c, d)");
        var includesEqual = comparison is '≤' or '≥' || At(position) == '=';
        position += At(position) == '=' ? 1 : 0;
        var right = Sum();
        Syntax Branch()
        {
            _ = Peek() == ',' ? Take() : throw Unexpected("the next ',' of if(a < b, c, d)");
            return Sum();
        }

        var (then, otherwise) = (Branch(), Branch());
        Close(opened);
        (left, right) = comparison is '<' or '≤' == includesEqual ? (right, left) : (left, right);
        return new Syntax.Call(start, Choice.Function, includesEqual ? [left, right, otherwise, then] : [left, right, then, otherwise]);
    }

    private void Close(int opened)
    {
        var closing = Closings[Openings.IndexOf(text[opened])];
        if (Peek() != closing)
        {
            throw position == text.Length
                ? new FormulaException(opened, $"this '{text[opened]}' is never closed")
                : Unexpected($"an operator or '{closing}'");
        }

        position++;
    }

    private FormulaException Unexpected(string wanted)
    {
        if (position == text.Length)
        {
            return new FormulaException(position, $"the formula ends where {wanted} should follow");
        }

        var found = text[position];
        var shown = char.IsControl(found) || char.IsSurrogate(found) ? $"U+{(int)found:X4}" : $"'{found}'";
        var hint = found switch
        {
            '<' or '>' => "; a comparison belongs at the start of if(a < b, c, d)",
            ',' => "; decimals take a point",
            _ when IsOpening(found) || ContinuesName(found) => "; a product needs its *",
            _ => "",
        };
        return new FormulaException(position, $"found {shown} where {wanted} should be{hint}");
    }

    /// <summary>The next character that is not a space. The minus and product signs of typeset papers count as ours.</summary>
    private char Peek()
    {
        Skip(char.IsWhiteSpace);
        return At(position) switch
        {
            '−' or '–' => '-',
            '×' or '·' => '*',
            var letter => letter,
        };
    }

    private char Take()
    {
        var letter = Peek();
        position++;
        return letter;
    }

    private char At(int index) => index < text.Length ? text[index] : End;

    private void Skip(Func<char, bool> belongs)
    {
        while (position < text.Length && belongs(text[position]))
        {
            position++;
        }
    }
}
