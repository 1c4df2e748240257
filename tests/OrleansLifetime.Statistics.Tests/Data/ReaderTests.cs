using System.Globalization;
using System.Text;

namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class ReaderTests
{
    [Theory]
    [InlineData("time\n1.5\n2\n", "1.5 2")]
    [InlineData("strength\r1.5\r2", "1.5 2")]
    [InlineData("7", "7")]
    [InlineData("1.5\n\n2+\n>3\n<4\n5 +\n", "1.5 2+ 3+ <4 5+")]
    [InlineData("Time,State\n1.5,F\n2,s\n", "1.5 2+")]
    [InlineData("time\tstatus\n1.5\tfailed\n2\tRunning\n3\tleft-censored\n", "1.5 2+ <3")]
    [InlineData("time,censored\n1.5,no\n2,TRUE\n", "1.5 2+")]
    [InlineData("1.5,F\n2,S\n", "1.5 2+")]
    [InlineData("Pump test\n1.5 F\n2 S\n", "1.5 2+")]
    [InlineData("Pump test, March\n1.5,F\n2,S\n", "1.5 2+")]
    [InlineData("Bruchlast;Ergebnis\n1,5;F\n2;S\n", "1.5 2+")]
    [InlineData("left,right,count\n1,1,1\n2,,3\n,4,1\n0,5,1\n2,6,2\n7,8,0\n", "1 2+x3 <4 <5 2..6x2")]
    [InlineData("Start\tEnd\tFrequency\n*\t10\t4\n10\t20\t2\n20\t*\t9\n", "<10x4 10..20x2 20+x9")]
    [InlineData("\"\",\"left\",\"right\"\n\"1\",NA,3\n\"2\",4,Inf\n\"3\",-Inf,5\n", "<3 4+ <5")]
    [InlineData("left\tright\n\t5\n6\t\n", "<5 6+")]
    [InlineData("left;right\n;5,5\n", "<5.5")]
    [InlineData("Failure or suspension time,State\n5,F\n6,S\n", "5 6+")]
    [InlineData("left,right\n5,\n6\n", "5+ 6+")]
    [InlineData("left,right\n-1,0\n0,2\n", "-1..0 0..2")]
    [InlineData("entry,time,state\n0,5,F\n2,6,S\n,7,F\n", "5 6+@2 7")]
    [InlineData("entry,left,right\n2,,5\n0,,5\n2,0,5\n", "2..5@2 <5 2..5@2")]
    [InlineData("group,time\nA,1\nB,2\na,3\n", "A: 1 3 | B: 2")]
    [InlineData("time   status\n1.5    F\n22     S\n", "1.5 22+")]
    [InlineData("| time | status |\n|---|---|\n| 1.5 | F |\n| 2 | S |\n", "1.5 2+")]
    public void Layouts_are_read(string text, string rows) => Assert.Equal(rows, Files.Show(Files.Read(text)));

    [Theory]
    [InlineData("Test 4\n\nTime;Status\n1,5;F\n;\n2;S\n;\n", "1.5 2+")]
    [InlineData("sep=;\ntime;status\n1,5;F\n2;S\n", "1.5 2+")]
    [InlineData("sep=,\ntime\n1.5\n2\n", "1.5 2")]
    [InlineData("Exported,2024-03-01\nSamples,2\nid,time\n7,1.5\n9,2\n", "1.5 2")]
    [InlineData("Samples,2\n\nid,strength\nA,1.5\nB,2\n", "1.5 2")]
    [InlineData("Pump failure times\n\nstrength\n1.5\n2\n", "1.5 2")]
    [InlineData("time,status\n(h),\n1.5,F\n2,S\n", "1.5 2+")]
    [InlineData("# rig 2\ntime\n1.5\n# restarted\n2\n", "1.5 2")]
    [InlineData("```csv\ntime,status\n1.5,F\n2,S\n```\n", "1.5 2+")]
    [InlineData(" \"Time (h)\" , STATUS ,\n 1.5 , \"F\" ,\n\u00A02, S ,\n", "1.5 2+")]
    [InlineData("#,Serial no,Hours in service,Notes\n1,104,1.5,\"a, b\"\n2,#7,2,\"two\nlines\"\n3,9,3,5\" pipe\n", "1.5 2 3")]
    [InlineData(",x\n0,1.5\n1,2\n2,4\n", "1.5 2 4")]
    [InlineData("n,time,age\n1,5,60\n2,6,70\n", "5 6")]
    [InlineData("start,end,days\n2024-01-01,2024-01-06,5\n2024-01-01,2024-01-07,6\n", "5 6")]
    public void What_surrounds_the_data_is_passed_over(string text, string rows) => Assert.Equal(rows, Files.Show(Files.Read(text)));

    [Theory]
    [InlineData("time\n112,5\n1.310,25\n", "112.5 1310.25")]
    [InlineData("time\n1.310\n112,5\n", "1310 112.5")]
    [InlineData("time\n1,310\n112.5\n1,20,000\n", "1310 112.5 120000")]
    [InlineData("time;count\n1\u00A0310,5;1\n2 000;1'000\n", "1310.5 2000x1000")]
    [InlineData("id,time\nA,850\nB,\"1,200\"\n", "850 1200")]
    [InlineData("time;status\n2,160;F\n4,082;F\n", "2.16 4.082")]
    [InlineData("2.160\n4.082\n", "2.16 4.082")]
    [InlineData("0,55\n1,05\n", "0.55 1.05")]
    [InlineData("time\n1.125E+03\n2e-1\n.5\n\u22123\n", "1125 0.2 0.5 -3")]
    public void The_decimal_mark_comes_from_the_file(string text, string rows) => Assert.Equal(rows, Files.Show(Files.Read(text)));

    [Theory]
    [InlineData("1.5, 2.25, 3, 4,\n5, 6+, 7.", "1.5 2.25 3 4 5 6+ 7")]
    [InlineData("1.5,2,3", "1.5 2 3")]
    [InlineData("1, 2,\n3, 4,\n5", "1 2 3 4 5")]
    [InlineData("Table 3. Times, in hours\n1.5 2 3 4\n5 6\n", "1.5 2 3 4 5 6")]
    [InlineData("time\n1.5, 2, 3, 4, 5\n", "1.5 2 3 4 5")]
    [InlineData("The data are: 1.5, 2,\n3, 4, 5 and 6.", "1.5 2 3 4 5 6")]
    [InlineData("x <- c(1.5, 2, 3)", "1.5 2 3")]
    [InlineData("[1] 1.5 2.0 3.0 4.0\n[5] 5.0", "1.5 2 3 4 5")]
    [InlineData("1,5; 2,25; 3; 4,5", "1.5 2.25 3 4.5")]
    [InlineData("1,5 2,25 3 4,5", "1.5 2.25 3 4.5")]
    [InlineData("1.5 & 2 & 3 & 4 \\\\\n\\hline\n5 & 6 & & \\\\\n", "1.5 2 3 4 5 6")]
    [InlineData("| Times between failures | | | |\n|---|---|---|---|\n| 1.5 | 2 | 3 | 4 |\n| 5 | | | |\n", "1.5 2 3 4 5")]
    public void Pasted_numbers_are_all_times(string text, string rows) => Assert.Equal(rows, Files.Show(Files.Read(text)));

    [Theory]
    [InlineData("time,censor\n1,0\n2,1\n", "--failed", "failed=0", "1 2+")]
    [InlineData("time,status\n1,1.0\n2,0.0\n", "--failed", "failed=1", "1 2+")]
    [InlineData("time,status\n1,wear\n2,crack\n3,ok\n", "line 2", "failed=wear failed=crack", "1 2 3+")]
    [InlineData("time,status\n1,\n2,S\n", "line 2", "failed=", "1 2+")]
    [InlineData("time,delta\n1,1\n2,0\n", "--status delta", "status=delta failed=1", "1 2+")]
    [InlineData("time,treated\n1,yes\n2,no\n", "--status none", "status=none", "1 2")]
    [InlineData("time,number\n1,5\n2,3\n", "--count number", "count=number", "1x5 2x3")]
    [InlineData("hours,cycles\n1,5\n2,3\n", "--time", "time=Cycles", "5 3")]
    [InlineData("start,stop,event\n1,5,F\n2,6,S\n", "--entry", "entry=start time=stop", "5@1 6+@2")]
    [InlineData("start,end,status\n1,5,F\n2,6,S\n", "--entry start --time end", "entry=start time=end", "5@1 6+@2")]
    [InlineData("entry,time\n1,5\n2,6\n", "--entry none", "entry=none", "5 6")]
    [InlineData("1.5,1\n2.5,0\n", "--time 1", "time=1 status=2 failed=1", "1.5 2.5+")]
    [InlineData("1.5 2\n2.5 3\n", "--time all", "time=all", "1.5 2 2.5 3")]
    [InlineData("1,7.5,20,1\n2,8.5,30,0\n3,9.5,40,1\n", "no header", "time=2 status=4 failed=1", "7.5 8.5+ 9.5")]
    [InlineData("112,5\n310,25\n", "--decimal comma", "decimal=,", "112.5 310.25")]
    [InlineData("time\n850\n1.200\n", "line 3", "decimal=,", "850 1200")]
    [InlineData("time\n1,250\n2,500\n", "--decimal", "decimal=.", "1250 2500")]
    public void What_is_ambiguous_is_refused_until_an_option_settles_it(string text, string advice, string options, string rows)
    {
        Assert.Contains(advice, Assert.Throws<InputException>(() => Files.Read(text)).Message);
        Assert.Equal(rows, Files.Show(Files.Read(text, options)));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("time,status\n", "no rows")]
    [InlineData("time\n1\n\nbroken\n2\n", "line 4: 'broken'")]
    [InlineData("time\nbroken\n1\n2\n", "line 2: 'broken'")]
    [InlineData("1\nbroken\n2\n", "line 2: 'broken'")]
    [InlineData("NA\n1\n2\n", "line 1: 'NA'")]
    [InlineData("time\n1\nNaN\n", "line 3")]
    [InlineData("time\n1\n1e999\n", "line 3")]
    [InlineData("time\n1\n12*\n", "12+")]
    [InlineData("time\n1.5\n2,5\n", "line 3: '2,5'")]
    [InlineData("id,time\nA,1\nB,\n", "line 3")]
    [InlineData("id,time\nA,2024-01-05\n", "date")]
    [InlineData("id,time\nA,1\nB,2\nTotal,3\n", "line 4: 'Total'")]
    [InlineData("time,status\n1,F\n2,5,F\n", "line 3: it has 3 cells")]
    [InlineData("time,status\n1,F\n2,Fial\n", "line 3")]
    [InlineData("time,status\n1,\n2,\n", "line 2: the status")]
    [InlineData("left  right\n1     3\n      4\n2     5\n", "line 3")]
    [InlineData("7,10,20,3\n8,20,,5\n", "no header")]
    [InlineData("time,status\n1+,F\n", "line 2")]
    [InlineData("time,\n112,5\n310,25\n", "no name")]
    [InlineData("time,note\n1,\"open\n2,x\n3,y\n", "line 2: a quotation mark")]
    [InlineData("time,count\n1,2.5\n", "line 2")]
    [InlineData("time,count\n1,2000000000\n2,2000000000\n", "limit")]
    [InlineData("left,right\n5,3\n", "line 2")]
    [InlineData("left,right\n1,3\nNA,NA\n", "line 3")]
    [InlineData("left,right\n1,3\n2,#N/A\n", "line 3")]
    [InlineData("entry,time\n6,5\n", "line 2")]
    [InlineData("10, 12,15, 18, 20, 22", "one number or two")]
    [InlineData("10, 12 150, 180, 200, 220", "one number or two")]
    [InlineData("1.5, 2, 3, 4, 5, 6, 7, 8,\n9, 1O, 11, 12", "line 2: '1O'")]
    [InlineData("\u001F\u008B\b\0\0\0", "neither text")]
    public void Bad_files_are_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Files.Read(text)).Message);

    [Theory]
    [InlineData("time,status\n1,1\n2,0\n", "failed=F", "no row has the status 'F'")]
    [InlineData("time,status\n1,1\n2,0\n3,\n", "failed=1", "line 4")]
    [InlineData("time,status\n1,1\n2,NA\n", "failed=1", "line 3")]
    [InlineData("time,status\n1,F\n2,failed\n", "failed=F", "line 3")]
    [InlineData("time\n1\n", "failed=1", "--status")]
    [InlineData("time\n1\n", "time=hours", "no column 'hours'")]
    public void Options_that_do_not_suit_the_file_are_refused(string text, string options, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Files.Read(text, options)).Message);

    [Theory]
    [InlineData("time\n1\n0\n", "line 3: a time is zero.*left-censor")]
    [InlineData("time\n1\n2\n-1\n", "line 4: a time is negative")]
    public void Times_that_are_not_positive_are_kept_for_models_on_the_real_line(string text, string pattern) =>
        Assert.Matches(pattern, Assert.Throws<InputException>(Files.Read(text).RequirePositiveTimes).Message);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_are_recognised(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("group;time\r\nPrüfstand €;1\u00A0200,5\r\n")];

        Assert.Equal("Prüfstand €: 1200.5", Files.Show(Files.Read(bytes)));
        Assert.StartsWith("group;time\r\nPrüfstand €", TextFile.Decode(bytes), StringComparison.Ordinal);
    }

    [Fact]
    public void The_echo_accounts_for_every_row_and_column()
    {
        var echo = Files.Read("Rig 4\nid;time;status;qty\nA;1,5;F;2\n\nB;2;S;3\nC;4;S;0\n").Echo;

        Assert.Equal(
            [
                "Read 2 rows from data as 5 units: 2 failed, 3 right-censored.",
                "Took time from 'time', status from 'status', count from 'qty'; ignored 'id'.",
                "Took the status 'F' as failed; 'S' as right-censored.",
                "Took commas as decimal marks.",
                "Skipped line 1 ('Rig 4'), 1 empty row, 1 zero-count row.",
            ],
            echo);
    }

    [Fact]
    public void What_decides_a_long_file_may_come_late()
    {
        var rows = string.Concat(Enumerable.Range(1, 70_000).Select(i => string.Create(CultureInfo.InvariantCulture, $"{i};1\n")));

        var read = Files.Read($"time;count\n1.200;1\n{rows}0,5;1\n").Groups[0].Data.Rows;

        Assert.Equal((70_002, 1200, 70_000, 0.5), (read.Length, read[0].Left, read[^2].Left, read[^1].Left));
        Assert.Contains("--status delta", Assert.Throws<InputException>(() => Files.Read($"time;delta\n{rows}5;0\n")).Message);
    }

    [Fact]
    public void Any_text_is_read_or_refused_and_never_crashes()
    {
        string[] pieces = ["time", "left", "right", "status", "count", "F", "S", "1", "0", "2.5", "1,200", ",", ",", ";", "\t", " ", "\n", "\n", "\n", "\"", "+", "#", "-", "(", ".", "|", "sep=", "NA"];
        var random = new Random(1);
        var read = 0;
        for (var trial = 0; trial < 5000; trial++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(1, 14)));
            var error = Record.Exception(() => Files.Read(text));
            Assert.True(error is null or InputException, $"{text}\n{error}");
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, 50, 4950);
    }
}
