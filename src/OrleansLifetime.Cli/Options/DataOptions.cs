using System.CommandLine;
using OrleansLifetime.Statistics;
using OrleansLifetime.Statistics.Reading;

namespace OrleansLifetime.Cli.Options;

/// <summary>The DATA argument and the options that say how to read it.</summary>
internal static class DataOptions
{
    private static readonly Argument<string> Data = new("DATA") { Description = "A CSV, TSV, text or Excel file, or - for standard input." };
    private static readonly Option<string> Time = Column("--time", "The column of times. A column is a name, or a position from 1.");
    private static readonly Option<string> Status = Column("--status", "The column that tells failed units from running ones, or none.");
    private static readonly Option<string[]> Failed = new("--failed") { Description = "The status that means a failure, such as 1. Repeatable.", HelpName = "VALUE" };
    private static readonly Option<string> Censored = new Option<string>("--censored")
    {
        Description = "Whether a censored value lies beyond its number or below it, as under a limit of detection. "
            + "[default: right]",
    }.AcceptOnlyFromAmong(DataRequest.CensoredSides);

    private static readonly Option<string> Marks = Column("--marks", "The column whose < and > mark censored values, "
        + "or none.");
    private static readonly Option<string> Suspensions = Column("--suspensions", "A second column of times or end "
        + "dates, of units still running, or none.");
    private static readonly Option<string> Left = Column("--left", "The column of times when units were last seen working.");
    private static readonly Option<string> Right = Column("--right", "The column of times when units were first seen failed.");
    private static readonly Option<string> Count = Column("--count", "The column with the number of units in each row, or none.");
    private static readonly Option<string> Weight = Column("--weight", "The column of positive weights, which multiply "
        + "each row's term, or none.");
    private static readonly Option<string> Entry = Column("--entry", "The column of ages at which observation began (left truncation), or none.");
    private static readonly Option<string> SeenBy = Column("--seen-by", "The column of ages by which units had to fail "
        + "to be in the data (right truncation).");
    private static readonly Option<string> Group = Column("--group", "The column whose values split the rows into separate samples, or none.");
    private static readonly Option<string> From = Column("--from", "The column of dates or calendar years at which "
        + "ages start.");
    private static readonly Option<string> To = Column("--to", "The column of dates or calendar years at which "
        + "they end.");
    private static readonly Option<string> AsOf = new("--as-of")
    {
        Description = "When the units with an empty --to were still running.",
        HelpName = "DATE",
    };
    private static readonly Option<string> Order = new Option<string>("--date-order")
    {
        Description = "The order of day, month and year, where no date in the file settles it.",
    }.AcceptOnlyFromAmong(EnumText.NamesOf<DateOrder>());

    private static readonly Option<string> Unit = new("--unit")
    {
        Description = "The unit to bring durations and ages to, from seconds to years.",
        HelpName = "UNIT",
    };

    private static readonly Option<string> Layout = new Option<string>("--layout")
    {
        Description = "A warranty chart: period, units shipped, then the returns of each calendar period.",
    }.AcceptOnlyFromAmong(DataRequest.Layouts);

    private static readonly Option<string> Sheet = new("--sheet") { Description = "The sheet of a workbook, by name or position.", HelpName = "SHEET" };
    private static readonly Option<string> Decimal = new Option<string>("--decimal")
    {
        Description = "The decimal mark, where a file leaves it open (1,250).",
    }.AcceptOnlyFromAmong(DataRequest.DecimalMarks);

    public static void AddTo(Command command)
    {
        command.Arguments.Add(Data);
        Option[] options =
            [Time, Status, Failed, Censored, Marks, Suspensions, Left, Right, Count, Weight, Entry, SeenBy, Group, From,
                To, AsOf, Order, Unit, Layout, Sheet, Decimal];
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    public static DataSource Source(ParseResult parsed) => parsed.GetRequiredValue(Data) switch
    {
        "-" => new DataSource("standard input", Console.OpenStandardInput),
        var path => DataSource.FromFile(path),
    };

    public static T Fill<T>(T request, ParseResult parsed)
        where T : DataRequest => request with
        {
            Time = parsed.GetValue(Time),
            Status = parsed.GetValue(Status),
            Failed = parsed.All(Failed),
            Censored = parsed.GetValue(Censored),
            Marks = parsed.GetValue(Marks),
            Suspensions = parsed.GetValue(Suspensions),
            Left = parsed.GetValue(Left),
            Right = parsed.GetValue(Right),
            Count = parsed.GetValue(Count),
            Weight = parsed.GetValue(Weight),
            Entry = parsed.GetValue(Entry),
            SeenBy = parsed.GetValue(SeenBy),
            Group = parsed.GetValue(Group),
            From = parsed.GetValue(From),
            To = parsed.GetValue(To),
            AsOf = parsed.GetValue(AsOf),
            DateOrder = parsed.GetValue(Order),
            Unit = parsed.GetValue(Unit),
            Layout = parsed.GetValue(Layout),
            Sheet = parsed.GetValue(Sheet),
            Decimal = parsed.GetValue(Decimal),
        };

    private static Option<string> Column(string name, string description) => new(name) { Description = description, HelpName = "COLUMN" };
}
