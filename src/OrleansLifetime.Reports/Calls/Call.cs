using System.Text.Json;
using OrleansLifetime.Reports.Fits;
using OrleansLifetime.Reports.Tables;
using OrleansLifetime.Statistics;

namespace OrleansLifetime.Reports.Calls;

/// <summary>What a call asks for. The names are those of the routes.</summary>
internal enum CallKind
{
    Fits,
    Comparisons,
}

/// <summary>A request as JSON, from HTTP or from a client's pipe, with the forms in which its answer is wanted. It names no file.</summary>
internal sealed record Call(ModelRequest Request)
{
    private static readonly (string Name, Type Type)[] OwnKeys =
    [
        ("data", typeof(string)), ("dataBase64", typeof(string)), ("dataName", typeof(string)),
        ("format", typeof(string)), ("table", typeof(string)), ("tables", typeof(bool)), ("report", typeof(bool)),
    ];

    /// <summary>That of the text; null for none.</summary>
    public string? Format { get; private init; }

    public string? Table { get; private init; }

    public bool WithTables { get; private init; }

    public bool WithFigures { get; private init; }

    public bool WithReport { get; private init; }

    public static IEnumerable<(string Name, Type Type)> KeysOf(CallKind kind) => OwnKeys.Concat(OptionsOf(kind).Select(key => (key.Name, key.Type)));

    /// <exception cref="InputException">Names the key and the cause.</exception>
    public static Call Parse(CallKind kind, ReadOnlyMemory<byte> json)
    {
        try
        {
            using var document = JsonDocument.Parse(json.Span is [0xEF, 0xBB, 0xBF, ..] ? json[3..] : json, new() { AllowDuplicateProperties = false });
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? Read(kind, document.RootElement)
                : throw new InputException("""The request must be one JSON object, as in {"data": "12\n30\n41", "model": "weibull"}.""");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException($"The request cannot be read as JSON in UTF-8: {error.Message}", error);
        }
    }

    private static RequestKey[] OptionsOf(CallKind kind) =>
        Array.FindAll(RequestKey.Of(kind == CallKind.Fits ? typeof(FitRequest) : typeof(CompareRequest)), key => !key.NamesFile);

    private static Call Read(CallKind kind, JsonElement root)
    {
        var given = root.EnumerateObject().Where(each => each.Value.ValueKind != JsonValueKind.Null)
            .ToDictionary(each => each.Name, each => new JsonOption(each.Name, each.Value));
        string? Text(string name) => given.TryGetValue(name, out var option) ? option.Text() : null;
        bool Flag(string name) => given.TryGetValue(name, out var option) && option.Flag();
        var keys = OptionsOf(kind);
        string[] known = [.. OwnKeys.Select(key => key.Name), .. keys.Select(key => key.Name)];
        if (given.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw NoSuchKey(unknown, known);
        }

        var data = DataOf(Text("data"), Text("dataBase64"), Text("dataName"));
        ModelRequest request = kind == CallKind.Comparisons ? new CompareRequest(data)
            : new FitRequest(data, Text("model") ?? throw new InputException("""The request names no model. Add one, as in "model": "weibull"."""));
        foreach (var key in keys.Where(key => given.ContainsKey(key.Name)))
        {
            key.Set(request, given[key.Name].As(key.Type));
        }

        var tables = kind == CallKind.Fits ? FitTables.Names : ComparisonTables.Names;
        var table = Text("table") is { } name ? OptionText.Choice(name, "table", tables) : null;
        var format = Text("format") ?? (table is null ? "json" : "table");
        return new Call(request with { Plots = request.Plots || Flag("report") })
        {
            Format = TableWriter.FormatNamed(format) is null ? null : format,
            Table = table,
            WithTables = Flag("tables"),
            WithFigures = request.Plots,
            WithReport = Flag("report"),
        };
    }

    private static InputException NoSuchKey(string name, string[] known) => new(name switch
    {
        "saveResamples" or "modelList" => $"{name} names a file, which a request cannot do. Use the console for it.",
        "workers" or "server" or "cluster" => $"{name} says where the work runs, which a request does not choose. Leave it out.",
        _ => $"The request has no key '{name}'. {Spelling.Suggest(name, known)}",
    });

    private static DataSource DataOf(string? text, string? base64, string? name) => (text, base64) switch
    {
        (not null, null) => DataSource.FromText(text, name ?? "data.csv"),
        (null, not null) => DataSource.FromBytes(Decode(base64), name ?? "data.xlsx"),
        _ => throw new InputException("The request needs either data, the text of a data file, or dataBase64, its bytes."),
    };

    private static byte[] Decode(string base64)
    {
        try
        {
            return Convert.FromBase64String(base64);
        }
        catch (FormatException error)
        {
            throw new InputException("dataBase64 is not Base64. Send a text file as data instead.", error);
        }
    }
}
