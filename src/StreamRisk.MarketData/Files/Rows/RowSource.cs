using System.IO.Compression;
using StreamRisk.MarketData.Files.Requests;

namespace StreamRisk.MarketData.Files.Rows;

/// <summary>A file as a table that can be read many times. Its kind is told by its bytes, never by its name.</summary>
/// <param name="Separator">Null for a workbook or Parquet.</param>
internal sealed record RowSource(
    Func<RowReader> Open, string Description, char? Separator = null, bool EncodingIsGuessed = false, string? Warning = null)
{
    private const int LargestPipe = 256 << 20;

    /// <summary>Opens the file as it came. A pipe can be read only once, so this gives its copy.</summary>
    public Func<Stream> OpenBytes { get; private init; } = () => Stream.Null;

    /// <param name="isHeader">Tells the header of the table that is wanted, if its names are known. It helps to choose a sheet or a separator.</param>
    public static RowSource Of(FileRequest request, Predicate<Row>? isHeader = null) => Guard(request, () =>
    {
        var bytes = Bytes(request);
        var source = Head(bytes) switch
        {
            [0x1F, 0x8B, ..] => Text(request, () => new GZipStream(bytes(), CompressionMode.Decompress), "gzip, ", isHeader),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Text(request, () => new ZstdSharp.DecompressionStream(bytes(), leaveOpen: false), "zstd, ", isHeader),
            [0x50, 0x4B, 3, 4, ..] when OnlyEntry(request, bytes) is { } entry =>
                Text(request, () => new ZipArchive(bytes()).GetEntry(entry)!.Open(), "zip, ", isHeader),
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(request, bytes, isHeader),
            [0x50, 0x41, 0x52, 0x31, < 0x20 and not (9 or 10 or 13), ..] => ParquetTable.Read(request, bytes),
            _ => Text(request, bytes, "", isHeader),
        };
        return source with { OpenBytes = bytes };
    });

    /// <summary>Turns a failure to read into a message about the file.</summary>
    public static T Guard<T>(FileRequest request, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw request.Error("there is no such file.");
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or ZstdSharp.ZstdException)
        {
            throw request.Error("the archive is damaged or cut short.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw request.Error(Directory.Exists(request.Path) ? "this is a folder, not a file." : $"the file cannot be read. {error.Message}");
        }
    }

    private static Func<Stream> Bytes(FileRequest request)
    {
        Stream OpenFile() => new FileStream(request.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        using var first = request.Path switch
        {
            "-" => Console.OpenStandardInput(),
            _ when request.Path.Length == 0 || request.Path.Contains('\0') => throw new FileNotFoundException(),
            _ => OpenFile(),
        };
        if (first.CanSeek)
        {
            return () => Guard(request, OpenFile);
        }

        var (copy, block) = (new MemoryStream(), new byte[1 << 16]);
        while (first.Read(block) is > 0 and var count)
        {
            if (copy.Length + count > LargestPipe)
            {
                throw request.Error($"a pipe may bring {LargestPipe >> 20} MB at most. Save it as a file.");
            }

            copy.Write(block, 0, count);
        }

        return () => new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length, writable: false);
    }

    private static byte[] Head(Func<Stream> bytes)
    {
        using var stream = bytes();
        var head = new byte[1 << 16];
        return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The one file in a zip archive. Null for a workbook.</summary>
    private static string? OnlyEntry(FileRequest request, Func<Stream> bytes)
    {
        using var archive = new ZipArchive(bytes());
        var names = archive.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.')).Select(entry => entry.FullName).ToList();
        if (names.Contains("[Content_Types].xml"))
        {
            return archive.Entries.Sum(entry => (double)entry.Length) <= Workbook.LargestUnpacked
                ? null
                : throw request.Error($"the workbook unpacks to more than the limit of {Workbook.LargestUnpacked >> 20} MB. Save it as CSV.");
        }

        return names is [var only]
            ? only
            : throw request.Error($"this is neither an Excel workbook nor an archive of one file. It holds: {Prose.List(names, 8)}.");
    }

    private static RowSource Text(FileRequest request, Func<Stream> bytes, string packing, Predicate<Row>? isHeader)
    {
        var head = Head(bytes);
        var encoding = request.Encoding is { } name
            ? TextEncodings.Find(name)
                ?? throw request.Error($"there is no encoding \"{Prose.Clip(name)}\". Give --encoding one such as utf-8, windows-1251 or shift_jis.")
            : TextEncodings.Detect(head)
                ?? throw request.Error("this is not a table. Give CSV or other delimited text, gzipped or not, Parquet, or an Excel workbook.");
        if (encoding.GetString(head.AsSpan(0, Math.Min(head.Length, 256)))
            .TrimStart('\uFEFF', ' ', '\n', '\r') is ['{', ..] or ['[', '{' or '[' or '\n' or '\r', ..])
        {
            throw request.Error("this is JSON, not a table. Give CSV or other delimited text, or an Excel workbook.");
        }

        RowReader Open(char separator) =>
            new DelimitedRows(new StreamReader(bytes(), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16), separator, request);
        var chosen = Separators.Choose(request, Open, isHeader);
        var guessed = request.Encoding is null && encoding.Equals(TextEncodings.Legacy);
        return new(() => Open(chosen), $"{packing}{encoding.WebName}, {Separators.Describe(chosen)}", chosen, guessed);
    }
}
