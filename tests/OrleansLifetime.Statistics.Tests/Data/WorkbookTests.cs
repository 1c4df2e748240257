using System.IO.Compression;

namespace OrleansLifetime.Statistics.Tests.Data;

public sealed class WorkbookTests
{
    [Fact]
    public void Stored_numbers_and_typed_text_are_both_read()
    {
        var data = Files.Read(Workbook("'Notes only", "'Rig 4||'Time;'Status|1.125;'F|'2,5;'S"));

        Assert.Equal("1.125 2.5+", Files.Show(data));
        Assert.Equal("data (sheet 'S2')", data.Source);
    }

    [Fact]
    public void Two_sheets_of_numbers_need_a_choice()
    {
        var workbook = Workbook("'time|1|2", "'time|3|4");

        Assert.Contains("--sheet", Assert.Throws<InputException>(() => Files.Read(workbook)).Message);
        Assert.Equal("3 4", Files.Show(Files.Read(workbook, "sheet=s2")));
        Assert.Equal("1 2", Files.Show(Files.Read(workbook, "sheet=1")));
    }

    [Fact]
    public void An_error_cell_is_not_an_open_end() =>
        Assert.Contains("row 4", Assert.Throws<InputException>(() => Files.Read(Workbook("|'left;'right|1;2|3;#DIV/0!"))).Message);

    [Fact]
    public void A_damaged_workbook_is_bad_input() =>
        Assert.Contains("not an Excel workbook", Assert.Throws<InputException>(() => Files.Read(Workbook("'time|1")[..200])).Message);

    /// <summary>Rows are split by | and cells by ;. Text begins with an apostrophe, and an error with #.</summary>
    private static byte[] Workbook(params string[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
            Add("_rels/.rels", $"<Relationships xmlns='{Package}'><Relationship Id='w' Type='{Relations}/officeDocument' Target='xl/workbook.xml'/></Relationships>");
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")}</Relationships>");
            foreach (var (index, sheet) in sheets.Index())
            {
                var rows = sheet.Split('|').Select((row, i) => $"<row r='{i + 1}'>{string.Concat(row.Split(';').Select((cell, j) => Cell($"{(char)('A' + j)}{i + 1}", cell)))}</row>");
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string address, string cell) => cell switch
    {
        "" => "",
        ['\'', .. var text] => $"<c r='{address}' t='inlineStr'><is><t>{text}</t></is></c>",
        ['#', ..] => $"<c r='{address}' t='e'><v>{cell}</v></c>",
        _ => $"<c r='{address}'><v>{cell}</v></c>",
    };
}
