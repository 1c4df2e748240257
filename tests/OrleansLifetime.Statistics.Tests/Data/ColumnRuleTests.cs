namespace OrleansLifetime.Statistics.Tests.Data;

/// <summary>A column is never ignored in silence if it could change the meaning of the rows.</summary>
public sealed class ColumnRuleTests
{
    [Theory]
    [InlineData("span of life,died,mass\n31 days,yes,7.5\n48 days,no,6.1\n", "31 48+")]
    [InlineData("flag,lead\n<,2\n,3.5\n=,4\n>,9\n", "<2 3.5 4 9+")]
    [InlineData("lead,status\n2,<\n3.5,\n", "<2 3.5")]
    [InlineData("failed,suspended\n12,40\n19,55\n,70\n", "12 40+ 19 55+ 70+")]
    [InlineData("failures,suspensions\n12,\n19,\n", "12 19")]
    [InlineData("failures,suspensions\n,12\n,19\n", "12+ 19+")]
    [InlineData("Suspension time,Failure time\n30,10\nNA,20\n", "10 30+ 20")]
    [InlineData("Failure hours,Survivor hours,qty\n10,,2\n,30,5\n", "10x2 30+x5")]
    [InlineData("Ausfälle;Zensiert\n12,5;40\n19;\n", "12.5 40+ 19")]
    [InlineData("upper_limit_weeks,lower_limit_weeks\n5,3\n9,4\n,6\n", "3..5 4..9 6+")]
    [InlineData("start,end\n3 weeks,5 weeks\n4 weeks,\n", "3..5 4+")]
    [InlineData("entry,time\n2 h,5 h\n,7 h\n", "5@2 7")]
    public void What_is_sure_is_read(string text, string rows) => Assert.Equal(rows, Files.Show(Files.Read(text)));

    /// <summary>The options in the message are the ones that the test then gives.</summary>
    [Theory]
    [InlineData("rig,run time,amps\nA,0:30:00,4\nB,2:15:00,9\n", "--unit hours", "0.5 2.25")]
    [InlineData("life span,amps\n12 hours,4\n2 days,9\n", "--unit hours", "12 48")]
    [InlineData("scrapped,built,kW\n2020-03-01,2020-01-01,55\n2021-01-01,2020-01-01,75\n", "--from built --to scrapped", "60 366")]
    [InlineData("built,scrapped\n2020-01-01,2020-01-31\n2020-02-01,2020-02-03\n", "--from built --to scrapped", "30 2")]
    [InlineData("built,failure time\n2020-01-01,2020-01-31\n2020-02-01,2020-02-03\n", "--from built --to 2", "30 2")]
    [InlineData("from,to\n1995,2010\n2001,2004\n", "--from from --to to", "15 3")]
    [InlineData("laid,burst,bore\n1995,2010,150\n2001,2004,80\n", "--from laid --to burst", "15 3")]
    [InlineData("from,to\n1995,2010\n2001,2004\n", "--left from --right to", "1995..2010 2001..2004")]
    [InlineData("km,cause\n10,seal\n20,suspended\n30,shaft\n", "--status cause --failed seal --failed shaft", "10 20+ 30")]
    [InlineData("Stunden;Ausgefallen\n10;ja\n20;nein\n", "--status Ausgefallen", "10 20+")]
    [InlineData("horas;censurada\n10;Sí\n20;No\n", "--status censurada", "10+ 20")]
    [InlineData("horas;falhou\n10;S\n20;N\n", "--status falhou", "10 20+")]
    [InlineData("heures;issue\n10;panne\n20;censuré\n", "--status issue", "10 20+")]
    [InlineData("left,right,leaking\n0,5,2\n5,10,7\n10,,30\n", "--count leaking", "<5x2 5..10x7 10+x30")]
    [InlineData("left,right,deaths\n0,5,2\n5,10,7\n", "--count deaths", "<5x2 5..10x7")]
    [InlineData("time,failures\n5,2\n10,7\n", "--count failures", "5x2 10x7")]
    [InlineData("time,weight\n5,2\n10,7\n", "--weight weight", "5w2 10w7")]
    [InlineData("days,survivors\n100,90\n200,85\n300,70\n", "--status none", "100 200 300")]
    [InlineData("hours,status,note\n5,F,>\n6,S,\n", "--marks none", "5 6+")]
    [InlineData("start_hours,end_hours\n2,5\n3,7\n", "--entry start_hours --time end_hours", "5@2 7@3")]
    [InlineData("lead,censored\n<2,yes\n3,no\n", "--censored left", "<2 3")]
    [InlineData("in_hours,out_hours\n2,5\n3,7\n", "--entry in_hours --time out_hours", "5@2 7@3")]
    [InlineData("lot,sold,Feb,Mar,Apr\nJan,50,1,0,2\nFeb,40,,3,1\nMar,30,,,1\n", "--layout nevada", "<1 2..3x2 3+x47 <1x3 1..2 2+x36 <1 1+x29")]
    public void What_is_likely_is_refused_and_the_advice_gives_the_right_rows(string text, string advice, string rows)
    {
        Assert.Contains(advice, Assert.Throws<InputException>(() => Files.Read(text)).Message);

        var options = string.Join(' ', advice.Split("--", StringSplitOptions.RemoveEmptyEntries)
            .Select(option => option.Trim().Replace(' ', '=')));
        Assert.Equal(rows, Files.Show(Files.Read(text, options)));
    }

    [Theory]
    [InlineData("hours,job\n5,repair\n6,overhaul\n7,repair\n", "--status job", "status=none")]
    [InlineData("hours,pulled\n5,x\n6,\n7,\n", "--status pulled", "status=none")]
    [InlineData("hours,weight\n5,0.5\n6,1.5\n", "--weight weight", "weight=none")]
    [InlineData("hours,seen by\n5,9\n6,8\n", "--seen-by 2", "seen-by=none")]
    [InlineData("duration,volts\nshort,230\nlong,400\n", "--time volts", "time=volts")]
    [InlineData("lead,remark\n2,<\n3,\n4,E\n", "--marks remark", "marks=remark")]
    [InlineData("time,delta\n2,2\n3,0\n4,1\n", "--status delta", "status=none")]
    [InlineData("left,right,cracked\n0,5,4\n6,11,9\n12,17,7\n", "--count cracked", "count=cracked")]
    [InlineData("left,right,count,lost\n0,6,4,1\n6,12,9,50\n", "rows of their own", "status=none")]
    [InlineData("age,volts\n5 days,230\n6 days,400\n", "--time age", "time=volts")]
    public void What_is_possible_is_warned_of_until_an_option_settles_it(string text, string advice, string options)
    {
        Assert.Contains(advice, Assert.Single(Files.Read(text).Warnings));
        Assert.Empty(Files.Read(text, options).Warnings);
    }

    [Theory]
    [InlineData("time,status,checked\n5,F,2020-01-01\n6,S,2020-02-01\n", "5 6+")]
    [InlineData("built,sold,time,weight (kg)\n2020-01-01,2020-03-01,5,7.5\n2020-02-01,2020-04-01,6,8.5\n", "5 6")]
    [InlineData("tested,strength\n2020-01-01,5\n2020-02-01,6\n", "5 6")]
    [InlineData("time,status,site,survivors\n5,F,north,9\n6,S,south,8\n7,F,north,8\n", "5 6+ 7")]
    [InlineData("time,size,volts\n5,S,230\n6,M,400\n7,L,230\n", "5 6 7")]
    [InlineData("months survived,age\n5,61\n6,70\n", "5 6")]
    [InlineData("cycles,min_h,max_h\n5,1,2\n6,3,4\n", "5 6")]
    [InlineData("time,status,entry\n5,F,10:30\n6,S,11:15\n", "5 6+")]
    [InlineData("Zeit;Ausfall\n5;F\n6;S\n", "5 6+")]
    [InlineData("start_hours,time\n2,5\n3,6\n", "5 6")]
    [InlineData("left,right,rig\n1,5,3\n2,6,4\n", "1..5 2..6")]
    [InlineData("left,right,treated\n1,5,yes\n2,,no\n3,4,no\n", "1..5 2+ 3..4")]
    [InlineData("time,note\n5,the test was suspended for lunch\n6,a\n7,b\n", "5 6 7")]
    public void Any_other_column_is_ignored(string text, string rows)
    {
        var data = Files.Read(text);

        Assert.Equal(rows, Files.Show(data));
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("x,duration,a,b\n5,1:00:00,2020-01-01,2020-02-01\n6,2:00:00,2020-01-01,2020-03-01\n")]
    [InlineData("x,mark,censored,outcome,sim\n5,<,40,censurado,Sim\n6,,50,falha,Não\n")]
    public void Naming_the_columns_gets_past_every_doubt(string text) =>
        Assert.Equal("5 6", Files.Show(Files.Read(text, "time=x status=none")));

    [Fact]
    public void A_doubt_may_come_late_in_a_long_file()
    {
        var rows = string.Concat(Enumerable.Repeat("5,\n", 3000));

        Assert.EndsWith("5 <7", Files.Show(Files.Read($"lead,flag\n{rows}7,<\n")), StringComparison.Ordinal);
        Assert.Contains("--status note",
            Assert.Throws<InputException>(() => Files.Read($"time,note\n{rows}7,censored\n")).Message);
        Assert.Contains("--from built --to scrapped, and --as-of", Assert.Throws<InputException>(() =>
            Files.Read($"built,kW,scrapped\n{rows.Replace("5,", "2020-01-01,5,")}2020-01-01,7,2021-01-01\n")).Message);
    }
}
