using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

internal sealed class BooksSection
{
    private readonly IReadOnlySet<string> symbols;

    public BooksSection(Setting setting, IReadOnlySet<string> symbols)
    {
        this.symbols = symbols;
        Books = setting.Node is Node.Sequence { Items: [] } ? [] : setting.Entries().ConvertAll(Book);
    }

    public List<BookSettings> Books { get; }

    /// <summary>What the rows of the books' positions files say of their symbols.</summary>
    public List<InstrumentTerms> Terms { get; } = [];

    /// <summary>What was understood of each positions file, in one line.</summary>
    public List<string> Files { get; } = [];

    private BookSettings Book(Setting setting)
    {
        if (setting.Name.Length > BookNames.Longest || setting.Name.Split('/').Any(string.IsNullOrWhiteSpace))
        {
            throw setting.Error($"a book's name has at most {BookNames.Longest} characters, and text on both sides of each /.");
        }

        if (setting.Entries().Find(entry => symbols.Contains(entry.Name)) is { } misplaced)
        {
            throw misplaced.Error($"a position goes under positions, as in \"positions: {{ {misplaced.Name}: 100 }}\".");
        }

        var book = setting.Section("positions", "limits", "rebalanced");
        return new(setting.Name, book["positions"] is { } positions ? Positions(positions) : [])
        {
            Rebalanced = book["rebalanced"]?.Flag() ?? false,
            Limits = book["limits"] is { } limits ? Limits(limits) : new(),
        };
    }

    private Dictionary<string, double> Positions(Setting setting) => setting.Node switch
    {
        Node.Scalar => FromTable(setting),
        Node.Sequence { Items: [] } => [],
        _ when !symbols.Contains(FileSection.PathKey) && setting.Entries().Exists(entry => entry.Name == FileSection.PathKey) => FromTable(setting),
        _ => setting.Entries().ToDictionary(position => Symbols.Among(symbols, position, position.Name), position => position.Number()),
    };

    private Dictionary<string, double> FromTable(Setting setting)
    {
        var table = PositionsFile.Read(FileSection.Positions(setting), symbols, setting.Origin.Warnings);
        Terms.AddRange(table.Terms);
        Files.Add(table.Description);
        return table.Quantities;
    }

    private static Limits Limits(Setting setting)
    {
        var (limits, usual) = (setting.Section("var", "es", "loss", "dayLoss", "warning", "hysteresis"), new Limits());
        double? Share(string key, double least, double most, string range) => limits[key] is not { } share ? null
            : share.Fraction() is var value && value >= least && value <= most ? value
            : throw share.Error($"{share.Shown} must be a share of the limit, {range}.");
        return new(limits["var"]?.Positive(), limits["es"]?.Positive(), limits["loss"]?.Positive(), limits["dayLoss"]?.Positive())
        {
            Warning = Share("warning", 0.01, 1, "from 1% to 100%, such as 0.8") ?? usual.Warning,
            Hysteresis = Share("hysteresis", 0, 0.5, "from 0 to 50%, such as 0.05") ?? usual.Hysteresis,
        };
    }
}
