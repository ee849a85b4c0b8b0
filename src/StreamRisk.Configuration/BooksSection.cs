using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Configuration;

internal sealed class BooksSection
{
    private readonly PositionNames names;

    public BooksSection(Setting setting, PositionNames names)
    {
        this.names = names;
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

        if (setting.Entries().Find(entry => names.Knows(entry.Name)) is { } misplaced)
        {
            throw misplaced.Error($"a position goes under positions, as in \"positions: {{ {misplaced.Name}: 100 }}\".");
        }

        var book = setting.Section("positions", "limits", "rebalanced");
        return new(setting.Name, book["positions"] is { } positions ? Positions(positions) : [])
        {
            Rebalanced = book["rebalanced"]?.Flag() ?? false,
            Limits = book["limits"] is { } limits ? LimitsSection.Read(limits, names) : new(),
        };
    }

    private Dictionary<string, double> Positions(Setting setting) => setting.Node switch
    {
        Node.Scalar => FromTable(setting),
        Node.Sequence { Items: [] } => [],
        _ when !names.Knows(FileSection.PathKey) && setting.Entries().Exists(entry => entry.Name == FileSection.PathKey) => FromTable(setting),
        _ => names.Sum(setting.Entries().Select(Position)),
    };

    private (string Name, double Quantity) Position(Setting setting) =>
        names.Objection(setting.Name) is { } objection ? throw setting.Error(objection) : (setting.Name, setting.Number());

    private Dictionary<string, double> FromTable(Setting setting)
    {
        var table = PositionsFile.Read(FileSection.Positions(setting), names, setting.Origin.Warnings);
        Terms.AddRange(table.Terms);
        Files.Add(table.Description);
        return table.Quantities;
    }
}
