using System.Text;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Fitting;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime;

/// <summary>A data file, wherever it is: CSV, TSV, plain text or an Excel workbook.</summary>
public sealed class DataSource
{
    private readonly Func<Stream> open;

    internal DataSource(string name, Func<Stream> open) => (Name, this.open) = (name, open);

    /// <summary>What messages and reports call it.</summary>
    public string Name { get; }

    private Func<ReadOptions, ReadOptions> WithColumns { get; init; } = options => options;

    /// <summary>A file, which is read when a request runs.</summary>
    public static DataSource FromFile(string path) => new(path, () => TextFile.Open(path));

    /// <summary>The text of a file.</summary>
    public static DataSource FromText(string text, string name = "data.csv") => FromBytes(Encoding.UTF8.GetBytes(text), name);

    /// <summary>The bytes of a file.</summary>
    public static DataSource FromBytes(byte[] bytes, string name = "data.xlsx") => new(name, () => new MemoryStream(bytes, writable: false));

    /// <summary>One sample without covariates. Messages count its rows as lines from 2, as under a header.</summary>
    /// <exception cref="InputException">A row holds NaN.</exception>
    public static DataSource FromRows(IEnumerable<LifetimeRow> rows, string name = "rows")
    {
        var text = new StringBuilder("left,right,count,weight,entry,seen-by\n");
        var (isWeighted, entersLate, isSelected) = (false, false, false);
        foreach (var (index, row) in rows.Index())
        {
            string Cell(double? value) => value switch
            {
                null => "",
                double.NaN => throw new InputException($"Row {index + 1} holds NaN. An unknown end is infinite."),
                _ => NumberText.Exact(value.Value),
            };
            text.AppendJoin(',', Cell(row.Left), Cell(row.Right), Cell(row.Count), Cell(row.Weight), Cell(row.Entry), Cell(row.SeenBy)).Append('\n');
            isWeighted |= row.Weight != 1;
            entersLate |= row.Entry is not null;
            isSelected |= row.SeenBy is not null;
        }

        return new DataSource(name, FromText(text.ToString()).open)
        {
            WithColumns = options => options with
            {
                Left = "left",
                Right = "right",
                Count = "count",
                Status = ReadOptions.None,
                Weight = isWeighted ? "weight" : ReadOptions.None,
                Entry = entersLate ? "entry" : ReadOptions.None,
                SeenBy = isSelected ? "seen-by" : null,
                DecimalMark = '.',
            },
        };
    }

    internal DataSet Read(ReadOptions options)
    {
        using var stream = open();
        return DataReader.Read(stream, Name, WithColumns(options));
    }
}
