using System.CommandLine;
using OrleansLifetime.Cli.Output;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Cli.Options;

/// <summary>The DATA argument and the options that say how to read it.</summary>
internal static class DataOptions
{
    private static readonly Argument<string> Data = new("DATA") { Description = "A CSV, TSV, text or Excel file, or - for standard input." };
    private static readonly Option<string> Time = Column("--time", "The column of times. A column is a name, or a position from 1.");
    private static readonly Option<string> Status = Column("--status", "The column that tells failed units from running ones, or none.");
    private static readonly Option<string[]> Failed = new("--failed") { Description = "The status that means a failure, such as 1. Repeatable.", HelpName = "VALUE" };
    private static readonly Option<string> Left = Column("--left", "The column of times when units were last seen working.");
    private static readonly Option<string> Right = Column("--right", "The column of times when units were first seen failed.");
    private static readonly Option<string> Count = Column("--count", "The column with the number of units in each row, or none.");
    private static readonly Option<string> Entry = Column("--entry", "The column of ages at which observation began (left truncation), or none.");
    private static readonly Option<string> Group = Column("--group", "The column whose values split the rows into separate samples, or none.");
    private static readonly Option<string> Sheet = new("--sheet") { Description = "The sheet of a workbook, by name or position.", HelpName = "SHEET" };
    private static readonly Option<string> Decimal = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where a file leaves it open (1,250).",
    }.AcceptOnlyFromAmong("point", "comma");

    public static void AddTo(Command command)
    {
        command.Arguments.Add(Data);
        foreach (var option in (Option[])[Time, Status, Failed, Left, Right, Count, Entry, Group, Sheet, Decimal])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Reads the data and echoes how on standard error.</summary>
    /// <param name="positiveTimes">Whether to refuse times of zero or less, as models of lifetimes must.</param>
    public static DataSet Read(ParseResult parsed, bool positiveTimes)
    {
        var options = new ReadOptions
        {
            Time = parsed.GetValue(Time),
            Status = parsed.GetValue(Status),
            Failed = parsed.GetValue(Failed) ?? [],
            Left = parsed.GetValue(Left),
            Right = parsed.GetValue(Right),
            Count = parsed.GetValue(Count),
            Entry = parsed.GetValue(Entry),
            Group = parsed.GetValue(Group),
            Sheet = parsed.GetValue(Sheet),
            DecimalMark = parsed.GetValue(Decimal) switch { "point" => '.', "comma" => ',', _ => null },
        };
        var path = parsed.GetRequiredValue(Data);
        var data = path == "-" ? DataReader.Read(Console.OpenStandardInput(), "standard input", options) : DataReader.Read(path, options);
        if (positiveTimes)
        {
            data.RequirePositiveTimes();
        }

        foreach (var sentence in data.Echo)
        {
            Messages.Note(sentence);
        }

        return data;
    }

    private static Option<string> Column(string name, string description) => new(name) { Description = description, HelpName = "COLUMN" };
}
