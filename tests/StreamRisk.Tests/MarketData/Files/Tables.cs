using System.Text;
using StreamRisk.MarketData;
using StreamRisk.MarketData.Files;
using StreamRisk.MarketData.Files.Requests;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.MarketData.Files;

/// <summary>Opens text as the file <c>prices.csv</c>.</summary>
public abstract class Tables : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected PriceFile Open(string text, Func<FileRequest, FileRequest>? options = null) => Open(Encoding.UTF8.GetBytes(text), options);

    private protected PriceFile Open(byte[] bytes, Func<FileRequest, FileRequest>? options = null)
    {
        File.WriteAllBytes(Folder["prices.csv"], bytes);
        var request = new FileRequest(Folder["prices.csv"]);
        return PriceFile.Open(options?.Invoke(request) ?? request);
    }

    private protected string Error(string text, Func<FileRequest, FileRequest>? options = null) =>
        Assert.Throws<InputException>(() => Open(text, options)).Message;

    private protected static FileRequest Log(FileRequest request) => request with { Returns = ReturnKind.Log };

    /// <summary>Such as "A 1.5, B 2".</summary>
    private protected static string Prices(PriceFile file) =>
        string.Join(", ", file.Ticks().Select(tick => FormattableString.Invariant($"{file.Symbols[tick.Symbol]} {tick.Price}")));
}
