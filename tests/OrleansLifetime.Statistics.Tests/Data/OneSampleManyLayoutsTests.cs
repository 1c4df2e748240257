using System.Globalization;
using System.Text;
using OrleansLifetime.Statistics.Data;
using OrleansLifetime.Statistics.Tests.Fitting;

namespace OrleansLifetime.Statistics.Tests.Data;

/// <summary>
/// A random sample, written in every layout that can hold it, gets the fit of the rows that were drawn.
/// </summary>
public sealed class OneSampleManyLayoutsTests
{
    private static readonly DateTime Today = new(2024, 6, 30);

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Failures_and_suspensions(int seed)
    {
        var random = new Random(seed);
        var units = Enumerable.Range(0, 40).Select(_ => (Life: 5 + Draw(random, 30), End: 5 + Draw(random, 50)))
            .Select(unit => (Days: Math.Min(unit.Life, unit.End), Failed: unit.Life <= unit.End, Ago: random.Next(900)))
            .ToList();
        var tied = units.CountBy(unit => (unit.Days, unit.Failed)).ToList();
        string Table(string header, Func<int, bool, string> row) =>
            Lines(header, units.Select(unit => row(unit.Days, unit.Failed)));
        string Counted(string header) =>
            Lines(header, tied.Select(tie => $"{tie.Key.Days},{Letter(tie.Key.Failed)},{tie.Value}"));
        IEnumerable<string> Dated(Func<DateTime, string> write, string between) => units.Select(unit => unit.Failed
            ? $"{write(Today.AddDays(-unit.Ago - unit.Days))}{between}{write(Today.AddDays(-unit.Ago))}"
            : $"{write(Today.AddDays(-unit.Days))}{between}");
        (byte[], string) Dates(string format) =>
            Text(Lines("in,out", Dated(day => day.ToString(format, CultureInfo.InvariantCulture), ",")),
                "from=in to=out as-of=2024-06-30");
        var (failed, running) = (units.FindAll(unit => unit.Failed), units.FindAll(unit => !unit.Failed));
        string Beside(int row) =>
            $"{(row < failed.Count ? failed[row].Days : "")},{(row < running.Count ? running[row].Days : "")}";

        AssertOneFit(
            units.Select(unit => unit.Failed ? Observation.Exact(unit.Days) : Observation.RightCensored(unit.Days)),
            Text(Table("time", (days, fails) => $"{days}{Plus(fails)}")),
            Text(string.Join(", ", units.Select(unit => $"{unit.Days}{Plus(unit.Failed)}"))),
            Text(Table("time,status", (days, fails) => $"{days},{Letter(fails)}")),
            Text(Table("t d lot", (days, fails) => $"{days} {(fails ? 1 : 0)} 7"), "time=t status=d failed=1"),
            Text(Table("dias;tipo", (days, fails) => $"{days};{(fails ? "Falha" : "Suspensão")}"), "status=tipo"),
            Text(Table("mark,value", (days, fails) => $"{(fails ? "" : ">")},{days}")),
            Text(Table("left,right", (days, fails) => $"{days},{(fails ? days : "")}")),
            Text(Table("lower_days,upper_days", (days, fails) => $"{days},{(fails ? days : "Inf")}")),
            Text(Lines("failures,suspensions", Enumerable.Range(0, Math.Max(failed.Count, running.Count))
                .Select(Beside))),
            Text(Counted("time,status,count")),
            Text(Counted("time,status,w"), "weight=w"),
            Text(Table("duration,dead,volts", (days, fails) => $"{days} days,{fails},230")),
            Text(Table("life,state\nh,", (days, fails) => $"{24 * days},{Letter(fails)}"), "unit=days"),
            Text(Table("life,state", (days, fails) =>
                $"{(days % 7 == 0 ? $"{days / 7} weeks" : $"{24 * days}h")},{Letter(fails)}"), "unit=days"),
            Text(Table("life,state", (days, fails) => $"{days - 2} days 48:00:00,{Letter(fails)}"), "unit=days"),
            Text(Table("built,scrapped", (years, fails) => fails ? $"1850,{1850 + years}" : $"{2024 - years},"),
                "from=built to=scrapped as-of=2024"),
            Dates("yyyy-MM-dd"),
            Dates("dd.MM.yyyy"),
            Dates("M/d/yy"),
            Dates("d MMM yyyy"),
            Dates("yyyy-MM-ddT05:30:00+05:30"),
            (Workbooks.Of(string.Join('|', Dated(day => $"{day.ToOADate()}@d-mmm-yy", ";").Prepend("'in;'out"))),
                "from=in to=out as-of=2024-06-30"),
            (Workbooks.Of(string.Join('|', units.Select(unit => $"{unit.Days}{(unit.Failed ? "" : "@0\"+\"")}")
                .Prepend("'time"))), ""));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Values_below_a_limit(int seed)
    {
        var random = new Random(seed);
        var units = Enumerable.Range(0, 30).Select(_ => (Value: Draw(random, 30), Limit: 10 * random.Next(1, 3)))
            .Select(unit => (Value: Math.Max(unit.Value, unit.Limit), Below: unit.Value < unit.Limit)).ToList();
        string Table(string header, Func<int, bool, string> row) =>
            Lines(header, units.Select(unit => row(unit.Value, unit.Below)));

        AssertOneFit(
            units.Select(unit => unit.Below ? Observation.LeftCensored(unit.Value) : Observation.Exact(unit.Value)),
            Text(Table("lead", (value, below) => $"{(below ? "<" : "")}{value}")),
            Text(Table("mark,lead", (value, below) => $"{(below ? "<" : "=")},{value}")),
            Text(Table("lead,censored", (value, below) => $"{value},{below}"), "censored=left"),
            Text(Table("left,right", (value, below) => $"{(below ? 0 : value)},{value}")));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Returns_by_month(int seed)
    {
        const int Months = 5, Shipped = 60;
        var random = new Random(seed);
        var lives = Enumerable.Range(0, Months)
            .Select(_ => Enumerable.Range(0, Shipped).Select(_ => Draw(random, 7)).ToList()).ToList();
        var units = lives.SelectMany((lot, month) =>
            lot.Select(life =>
                life <= Months - month ? (Left: life - 1, Right: life) : (Left: Months - month, Right: (int?)null)))
                    .ToList();
        var tied = units.CountBy(unit => unit).OrderBy(tie => (tie.Key.Right is null, tie.Key.Left))
            .Select(tie => $"{tie.Key.Left},{tie.Key.Right},{tie.Value}").ToList();
        string Chart(string format)
        {
            string Label(int month) => Today.AddMonths(month + 4).ToString(format, CultureInfo.InvariantCulture);
            string Returns(int lot, int month) => month > lot ? $"{lives[lot].Count(life => life == month - lot)}" : "";
            var periods = Enumerable.Range(1, Months).ToList();
            return Lines(
                $"month,shipped,{string.Join(',', periods.Select(Label))}",
                lives.Select((_, lot) =>
                    $"{Label(lot)},{Shipped},{string.Join(',', periods.Select(month => Returns(lot, month)))}"));
        }

        AssertOneFit(
            units.Select(unit =>
                new Observation(
                    unit.Left == 0 ? double.NegativeInfinity : unit.Left, unit.Right ?? double.PositiveInfinity)),
            Text(Lines("left,right", units.Select(unit => $"{unit.Left},{unit.Right}"))),
            Text(Lines("start,end,returned", tied), "count=returned"),
            Text(Lines("start,end,returned", tied), "weight=returned"),
            Text(Chart("MMM"), "layout=nevada"),
            Text(Chart("yyyy-MM"), "layout=nevada"),
            Text(Chart("dd/MM/yyyy"), "layout=nevada"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Truncation_on_both_sides(int seed)
    {
        var random = new Random(seed);
        var units = Enumerable.Range(0, 90)
            .Select(_ => (Entry: random.Next(15), Days: Draw(random, 30), SeenBy: random.Next(25, 90)))
            .Where(unit => unit.Entry < unit.Days && unit.Days <= unit.SeenBy).ToList();
        string Table(Func<int, string> write) =>
            Lines("born,entry,exit,cutoff",
                units.Select(unit => $"{write(0)},{write(unit.Entry)},{write(unit.Days)},{write(unit.SeenBy)}"));

        AssertOneFit(
            units.Select(unit => new Observation(unit.Days, unit.Days, 1, unit.Entry, 1, unit.SeenBy)),
            Text(Table(days => $"{days}"), "time=exit seen-by=cutoff status=none"),
            Text(Table(days => $"{24 * days} h"), "time=exit seen-by=cutoff unit=days"),
            Text(Table(days => $"{Today.AddDays(days):yyyy-MM-dd}"), "from=born to=exit entry=entry seen-by=cutoff"));
    }

    /// <summary>A Weibull of shape 2, rounded up.</summary>
    private static int Draw(Random random, double scale) =>
        (int)Math.Ceiling(scale * Math.Sqrt(-Math.Log(1 - random.NextDouble())));

    private static string Letter(bool failed) => failed ? "F" : "S";

    private static string Plus(bool failed) => failed ? "" : "+";

    private static string Lines(string header, IEnumerable<string> rows) => string.Join('\n', rows.Prepend(header));

    private static (byte[] Bytes, string Options) Text(string text, string options = "") =>
        (Encoding.UTF8.GetBytes(text), options);

    private static void AssertOneFit(IEnumerable<Observation> drawn, params (byte[] Bytes, string Options)[] files)
    {
        var expected = Fits.Of("weibull", new LifetimeData([.. drawn]));
        Assert.All(files, file =>
        {
            var fit = Fits.Of("weibull", Files.Read(file.Bytes, file.Options).Groups[0].Data);
            Assert.Equal(expected.LogLikelihood, fit.LogLikelihood, 1e-9);
            Assert.All(expected.Parameters.Zip(fit.Parameters), pair => Fits.AssertNear(pair.First, pair.Second, 1e-6));
        });
    }
}
