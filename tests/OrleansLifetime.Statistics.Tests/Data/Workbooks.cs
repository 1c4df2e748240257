using System.IO.Compression;
using System.Security;

namespace OrleansLifetime.Statistics.Tests.Data;

internal static class Workbooks
{
    /// <summary>
    /// Rows are split by | and cells by ;. Text begins with an apostrophe, an error with #, and a number may end in @
    /// and its format.
    /// </summary>
    public static byte[] Of(params string[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
        const int FirstOwnFormat = 164;
        var formats = sheets.SelectMany(sheet => sheet.Split('|', ';')).SelectMany(cell => cell.Split('@').Skip(1))
            .Distinct().ToList();
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(xml);
            }

            string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
            Add("_rels/.rels", $"<Relationships xmlns='{Package}'><Relationship Id='w' "
                + $"Type='{Relations}/officeDocument' Target='xl/workbook.xml'/></Relationships>");
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' "
                + $"xmlns:r='{Relations}'><sheets>{Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships "
                + $"xmlns='{Package}'>{Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")}<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>");
            var codes = string.Concat(formats.Select((format, i) => $"<numFmt numFmtId='{FirstOwnFormat + i}' "
                + $"formatCode='{SecurityElement.Escape(format.Replace('¦', ';'))}'/>"));
            var styles = string.Concat(formats.Select((_, i) => $"<xf numFmtId='{FirstOwnFormat + i}' "
                + "applyNumberFormat='1'/>"));
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts>{codes}</numFmts><cellXfs><xf "
                + $"numFmtId='0'/>{styles}</cellXfs></styleSheet>");
            foreach (var (index, sheet) in sheets.Index())
            {
                var rows = sheet.Split('|').Select((row, i) =>
                    $"<row r='{i + 1}'>{string.Concat(row.Split(';').Select((cell, j) => Cell($"{(char)('A' + j)}{i + 1}", cell, formats)))}</row>");
                Add($"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string address, string cell, List<string> formats) => cell switch
    {
        "" => "",
        ['\'', .. var text] => $"<c r='{address}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        ['#', ..] => $"<c r='{address}' t='e'><v>{cell}</v></c>",
        _ when cell.Split('@') is [var number, var format] =>
            $"<c r='{address}' s='{formats.IndexOf(format) + 1}'><v>{number}</v></c>",
        _ => $"<c r='{address}'><v>{cell}</v></c>",
    };
}
