namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class LayoutTests
{
    [Theory]
    [InlineData("95h\n1,200.5 hours\n30 hrs+\n>40 h\n50+ h\n", "", "95 1200.5 30+ 40+ 50+")]
    [InlineData("Laufzeit;Status\n1,5 h;F\n20 h;S\n", "", "1.5 20+")]
    [InlineData("life\n12000 km\n9000 km\n", "", "12000 9000")]
    [InlineData("life (days)\n12 days\n30\n", "", "12 30")]
    [InlineData("life\n1 year\n6 months\n2 years 3 months\n", "unit=days", "365.25 182.625 821.8125")]
    [InlineData("life\n3 days 12:00:00\n1 day, 6:00:00\n1.06:00:00\n1h 30m\n100:30:00\n", "unit=hours", "84 30 30 1.5 100.5")]
    [InlineData("life (h)\n36\n", "unit=days", "1.5")]
    [InlineData("id,life,heat,state\n,min,°F,F/S\nA,90,200,F\n", "unit=hours", "1.5")]
    [InlineData("id,life,stress\n,cycles,ksi\nA,90,20\n", "", "90")]
    [InlineData("id,life,note\ncode,h,checked\nA,90,checked\n", "", "90")]
    [InlineData("Pump life,Plant A\nhours,count\n12,5\n", "", "12x5")]
    [InlineData("Life test,\nstress,cycles\n500,2000\n", "", "2000")]
    [InlineData("Life test,Lab 2\nstress,cycles\n500,2000\n", "", "2000")]
    [InlineData("Cable life,Lab 2\nkV,minutes\n30,20.5\n", "", "20.5")]
    [InlineData("Results\nunit,hours\n1,20\n2,30\n", "", "20 30")]
    [InlineData("Life,Load\nhours,kN\n20,3\n", "", "20")]
    [InlineData("run,duration,load\nR1,1:30:00,n/a\nR2,2:00:00,5\nR3,3:00:00,7\n", "unit=hours", "1.5 2 3")]
    [InlineData("time_min\n90\n", "unit=hours", "1.5")]
    [InlineData("time (mm:ss)\n1:30\n", "unit=seconds", "90")]
    [InlineData("id,life\n,-\nA,90\n", "", "90")]
    [InlineData("t d x1 x2 k\n9 1 2.5 7 3\n12 0 3.5 8 4\n", "time=t status=d failed=1", "9 12+")]
    [InlineData("time\n0.3\n0.30000000000000004\n0.3000000001\n", "", "0.3 0.3 0.3000000001")]
    public void Units_and_durations_are_read(string text, string options, string rows) =>
        Assert.Equal(rows, Files.Show(Files.Read(text, options)));

    [Theory]
    [InlineData("2020-02-01,2020-03-01", "", "29")]
    [InlineData("01/02/2020,13/02/2020", "", "12")]
    [InlineData("01/02/2020,2/13/2020", "", "42")]
    [InlineData("01.02.2020,01.03.2020", "date-order=dmy", "29")]
    [InlineData("1/2/99,1/2/00", "date-order=mdy", "365")]
    [InlineData("1 Feb 2020,\"March 1st, 2020\"", "", "29")]
    [InlineData("01FEB2020,20200301", "", "29")]
    [InlineData("43862,43891", "", "29")]
    [InlineData("2020-02-01T06:00:00,2020-02-01 6:30 PM", "unit=hours", "12.5")]
    [InlineData("2020-03-28T12:00:00+01:00,2020-03-29T12:00:00+02:00", "unit=hours", "23")]
    [InlineData("08:00:00,09:30:00", "unit=minutes", "90")]
    [InlineData("2001,2009\n2010,", "as-of=2012", "8 2+")]
    [InlineData("2001,2003", "unit=months", "24")]
    [InlineData("2020-01-01,NA\n2020-01-01,9999-12-31\n2020-01-01,2020-01-11 18:00", "as-of=2020-01-11", "10+ 10+ 10.75")]
    public void Ages_come_from_dates(string cells, string options, string rows) =>
        Assert.Equal(rows, Files.Show(Files.Read($"in,out\n{cells}\n", $"from=in to=out {options}")));

    [Theory]
    [InlineData("in,out,state\n2020-01-01,2020-01-05,S\n2020-01-01,,\n2020-01-01,2020-01-03,F\n", "from=in to=out as-of=2020-01-11", "4+ 10+ 2")]
    [InlineData("in,ok,bad\n2020-01-01,2020-01-05,2020-01-09\n2020-01-01,2020-01-07,\n", "from=in left=ok right=bad", "4..8 6+")]
    [InlineData("in,out,watched\n2020-01-01,2020-01-09,2020-01-03\n2020-01-05,2020-01-09,2020-01-03\n", "from=in to=out entry=watched", "8@2 4")]
    [InlineData("in,out,pulled\n2020-01-01,2020-01-05,\n2020-01-01,,2020-01-03\n2020-01-01,,\n", "from=in to=out suspensions=pulled as-of=2020-01-11", "4 2+ 10+")]
    [InlineData("in,out,closed\n2001,2005,2010\n", "from=in to=out seen-by=closed", "4by9")]
    [InlineData("left,right,v\n2,5,4\n1,1,3\n6,,\n", "seen-by=v", "2..4by4 1by3 6+")]
    [InlineData("lead,nd\n2,1\n3,0\n>9,2\n", "time=lead status=none", "2 3 9+")]
    [InlineData("lead,nd\n2,1\n3,0\n", "time=lead status=nd failed=0 censored=left", "<2 3")]
    public void Other_columns_combine_with_them(string text, string options, string rows) =>
        Assert.Equal(rows, Files.Show(Files.Read(text, options)));

    [Theory]
    [InlineData("period,units,Jan,Feb\nDec,20,0,2\nJan,10,,1\nFeb,5,,\n")]
    [InlineData("period,units,Jan,Feb\nDec,20,,2\nJan,10,0,1\n")]
    [InlineData("Returns\n\nmonth;sold;2024-01;2024-02;Total\n2023-12;20;0;2;2\n2024-01;10;-;1;1\n")]
    [InlineData("Quantity,Date,Jan-24,Feb-24\n20,Dec-23,0,2\n10,Jan-24,,1\n")]
    [InlineData("week,units,2,3\n1,20,0,2\n2,10,,1\n")]
    [InlineData("lot,units,Q1 2024,Q2 2024\nQ4 2023,20,0,2\nQ1 2024,10,,1\n")]
    [InlineData("lot,units,first,second\nA,20,0,2\nB,10,,1\n")]
    public void A_Nevada_chart_is_placed_by_its_labels_or_its_staircase(string text) =>
        Assert.Equal("1..2x2 2+x18 <1 1+x9", Files.Show(Files.Read(text, "layout=nevada")));

    [Theory]
    [InlineData("period,units,Jan,Feb\nJan,20,1,2\nFeb,10,,1\n", "<1 1..2x2 2+x17 <1 1+x9", "period in which they were shipped")]
    [InlineData("period,units,Jan,Feb\nDec,20,1,\nJan,10,,1\n", "<1 1+x19 <1 1+x9", "write 0")]
    public void A_chart_that_rests_on_a_convention_says_so(string text, string rows, string warning)
    {
        var data = Files.Read(text, "layout=nevada");

        Assert.Equal(rows, Files.Show(data));
        Assert.Contains(warning, Assert.Single(data.Warnings));
    }

    [Theory]
    [InlineData("life\n2 days\n3 h\n", "", "line 3.*--unit")]
    [InlineData("life\n120\n95s\n", "", @"line 3.*95\+")]
    [InlineData("life\n1O\n12\n", "", "line 2: '1O'")]
    [InlineData("life\n5 km\n", "unit=days", "line 2.*cannot be converted")]
    [InlineData("entry (days),life\n1,95 h\n", "entry=1", "--unit")]
    [InlineData("a,b\n01/02/2020,03/04/2020\n", "from=a to=b", "line 2.*--date-order")]
    [InlineData("a,b\n20-01-02,21-03-04\n", "from=a to=b", "line 2.*--date-order")]
    [InlineData("a,b\n13/02/2020,14/02/2020\n02/13/2020,02/14/2020\n", "from=a to=b", "line 3.*one way")]
    [InlineData("a,b\n2020-01-01,2020-02-30\n", "from=a to=b", "line 2.*not a date")]
    [InlineData("a,b\n2020-01-01,2020-02-01\n2020-01-01,\n", "from=a to=b", "line 3.*--as-of")]
    [InlineData("a,b\n2020-03-01,2020-02-01\n", "from=a to=b", "line 2.*is before")]
    [InlineData("a,b\n2020-01-01,2020-03-01\n", "from=a to=b as-of=2020-02-01", "line 2.*after --as-of")]
    [InlineData("a,b\n2020-01-01,2021\n", "from=a to=b", "line 2.*both as years")]
    [InlineData("a,b\n2020-01-01T00:00Z,2020-02-01T00:00\n", "from=a to=b", "line 2.*time zone")]
    [InlineData("a,b,status\n2020-01-01,,F\n", "from=a to=b as-of=2021-01-01", "line 2.*no date")]
    [InlineData("a,b\n2020-01-01,2020-02-01\n", "from=a", "--to")]
    [InlineData("time,w\n5,0\n", "weight=w", "line 2.*positive")]
    [InlineData("time,w\n5,2e9\n6,2e9\n", "weight=w", "line 3.*Divide")]
    [InlineData("time,v\n5,4\n", "seen-by=v", "line 2.*lived to 5")]
    [InlineData("time,v\n5+,9\n", "seen-by=v", "line 2.*still running")]
    [InlineData("flag,lead\n<,NaN\n,3\n", "", "line 2: 'NaN'")]
    [InlineData("piece,strength\nA1,broken\nA2,3\n", "", "line 2: 'broken'")]
    [InlineData("id,time,status\nA,,S\nB,3,F\n", "", "line 2.*empty")]
    [InlineData("m,n,Jan,Feb\nDec,9,NA,2\n", "layout=nevada", "line 2.*missing")]
    [InlineData("a,b,c\n2020-01-01,2020-01-05,\n2020-01-01,,2020-01-03\n", "from=a to=b as-of=2021-01-01", "--suspensions c")]
    [InlineData("a,b,entry\n1940-01-01,2010-01-01,62\n", "from=a to=b", "--unit years")]
    [InlineData("a,b\n01/02/2020,03/04/2020\n", "from=a to=b as-of=31/12/2020", "line 2.*--date-order")]
    [InlineData("m,n,2021-07,2021-08,Left\n2021-06,9,1,2,6\n", "layout=nevada", "'Left' does not look like a period")]
    [InlineData("m,n,Jul,Aug,So far\nJun,9,1,2,3\nJul,9,,1,1\n", "layout=nevada", "'So far' does not look like a period")]
    [InlineData("m,n,Jul,Aug,Oct\nJun,9,1,2,3\n", "layout=nevada", "follow on evenly")]
    [InlineData("time\n5\n", "censored=left", "--status")]
    [InlineData("failed,suspended,qty\n12,40,2\n,50,1\n", "", "line 2.*either")]
    [InlineData("time,failed,suspended\n10,2,0\n20,1,3\n", "", "a row of its own")]
    [InlineData("m,n,Jan,Feb\nDec,2,1,2\n", "layout=nevada", "line 2.*3 units came back")]
    [InlineData("m,n,Jan,Feb\nOct,9,1,2\n", "layout=nevada", "line 2.*lacks the first periods")]
    [InlineData("m,n,1,2\nDec,9,1,2\nJan,9,1,\n", "layout=nevada", "line 3.*calendar periods")]
    public void What_cannot_be_read_is_refused_with_the_place(string text, string options, string pattern) =>
        Assert.Matches(pattern, Assert.Throws<InputException>(() => Files.Read(text, options)).Message);

    [Fact]
    public void Any_table_is_read_or_refused_and_never_crashes()
    {
        string[] names = ["time", "left", "right", "status", "censored", "failures", "weight", "entry", "a", "b", "Jan",
            "Feb", "life (h)", ""];
        string[] cells =
            ["", "", "1", "2", "7", "2.5", "0", "-1", "2001", "5+", "<", "F", "S", "Sim", "3 h", "2 days", "1:30:00",
                "2020-01-01", "13/02/2020", "1/2/20", "Dec", "NA", "°C"];
        string[] options = ["", "", "unit=days", "from=1 to=2", "from=1 to=2 as-of=2024-01-01", "layout=nevada",
            "weight=2", "seen-by=2", "censored=left", "suspensions=2"];
        var (random, read) = (new Random(2), 0);
        for (var trial = 0; trial < 6000; trial++)
        {
            // Each column draws on a few kinds of cell, as real ones do.
            var kinds = Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.GetItems(cells, 2)).ToList();
            var rows = Enumerable.Range(0, random.Next(1, 5))
                .Select(_ => string.Join(',', kinds.Select(kind => kind[random.Next(2)])));
            var (text, given) = (string.Join('\n', rows.Prepend(string.Join(',', random.GetItems(names, kinds.Count)))),
                options[random.Next(options.Length)]);
            var error = Record.Exception(() => Files.Read(text, given));
            Assert.True(error is null or InputException, $"{given}\n{text}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 100, 5900);
    }
}
