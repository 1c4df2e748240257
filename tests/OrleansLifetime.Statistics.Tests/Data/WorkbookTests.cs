namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class WorkbookTests
{
    [Fact]
    public void Stored_numbers_and_typed_text_are_both_read()
    {
        var data = Files.Read(Workbooks.Of("'Notes only", "'Rig 4||'Time;'Status|1.125;'F|'2,5;'S"));

        Assert.Equal("1.125 2.5+", Files.Show(data));
        Assert.Equal("data (sheet 'S2')", data.Source);
    }

    [Fact]
    public void Two_sheets_of_numbers_need_a_choice()
    {
        var workbook = Workbooks.Of("'time|1|2", "'time|3|4");

        Assert.Contains("--sheet", Assert.Throws<InputException>(() => Files.Read(workbook)).Message);
        Assert.Equal("3 4", Files.Show(Files.Read(workbook, "sheet=s2")));
        Assert.Equal("1 2", Files.Show(Files.Read(workbook, "sheet=1")));
    }

    [Fact]
    public void An_error_cell_is_not_an_open_end() =>
        Assert.Contains("row 4", Assert.Throws<InputException>(() =>
            Files.Read(Workbooks.Of("|'left;'right|1;2|3;#DIV/0!"))).Message);

    [Fact]
    public void A_damaged_workbook_is_bad_input() =>
        Assert.Contains("not an Excel workbook",
            Assert.Throws<InputException>(() => Files.Read(Workbooks.Of("'time|1")[..200])).Message);

    [Theory]
    [InlineData("'time|5|7@0\"+\"|8.5@0.0\\+|9@General+", "", "5 7+ 8.5+ 9+")]
    [InlineData("'time|5@\"<\"0|7@\\>0.00|8@+0|9000@0.0E+00", "", "<5 7+ 8 9000")]
    [InlineData("'time|5@[>=100]0\"+\"¦0|100@[>=100]0\"+\"¦0|7@0¦0\"+\"", "", "5 100+ 7")]
    [InlineData("'time|0.5@h:mm:ss|1.25@[h]:mm:ss|2.5@h:mm:ss|100@h:mm:ss", "unit=hours", "12 30 60 2400")]
    [InlineData("'In;'Out|44197@d-mmm-yy;44228.5@m/d/yy h:mm|44197@d-mmm-yy;", "from=In to=Out as-of=2021-03-01", "31.5 59+")]
    public void A_format_is_part_of_what_a_cell_says(string sheet, string options, string rows) =>
        Assert.Equal(rows, Files.Show(Files.Read(Workbooks.Of(sheet), options)));

    [Fact]
    public void A_workbook_of_dates_alone_is_told_how_to_count_ages() => Assert.Contains(
        "--from In --to Out",
        Assert.Throws<InputException>(() =>
            Files.Read(Workbooks.Of("'In;'Out|44197@d-mmm-yy;44228@d-mmm-yy|44200@d-mmm-yy;44300@d-mmm-yy"))).Message);
}
