using StreamRisk.Configuration.Yaml;
using StreamRisk.Engine.Settings;
using StreamRisk.Pricing.Instruments;
using StreamRisk.Pricing.Options;

namespace StreamRisk.Configuration;

/// <summary>Sorts the entries under <c>instruments</c> into those that say what a symbol is, and those that define an option or a bond.</summary>
internal sealed class InstrumentEntries
{
    private static readonly string[] Types = [.. InstrumentKinds.ByName.Keys, .. InstrumentsSection.QuoteKinds.Keys, .. DerivedReader.Types];

    /// <param name="list">The key that lists the symbols.</param>
    public InstrumentEntries(Setting list, Setting? instruments)
    {
        var listed = Symbols.Read(list);
        var entries = (instruments?.Entries() ?? []).ToLookup(entry => IsDerived(entry, listed));
        OfSymbols = [.. entries[false]];
        Derived = [.. entries[true]];

        var byKey = new Dictionary<string, Setting>();
        if (Derived.Find(entry => !byKey.TryAdd(Symbols.KeyOf(entry.Name), entry)) is { } twice)
        {
            throw twice.Error($"this is another spelling of the contract on line {byKey[Symbols.KeyOf(twice.Name)].Line}. Remove one.");
        }

        Factors = listed.FindAll(symbol => !byKey.ContainsKey(Symbols.KeyOf(symbol)));
        if (Factors.Count == 0)
        {
            throw list.Error("there must be at least one symbol that is no option or bond. List their underlyings, and the tenors of their curves.");
        }

        var typed = OfSymbols.Where(entry => entry.Find("type") is not null).Select(entry => entry.Name);
        if (Factors.Except(typed).Where(symbol => OccSymbol.Parse(symbol) is not null).ToList() is [var first, ..] contracts)
        {
            list.Warn($"{first}{(contracts.Count > 1 ? $", like {contracts.Count - 1} more," : "")} is spelled as an option, but is taken as a share, "
                + "because it is among the symbols. To price it as an option, list its underlying in its place. To keep it so, give it type: cash under instruments.");
        }
    }

    /// <summary>The symbols, but for any that is defined as an option or a bond.</summary>
    public List<string> Factors { get; }

    public List<Setting> OfSymbols { get; }

    public List<Setting> Derived { get; }

    /// <summary>What a name is, to judge by the keys that name it. Its <c>type</c>, if it has one, goes before this.</summary>
    public Dictionary<string, FactorKind> KindsByUse(Setting? curves)
    {
        var users = Derived.Concat(OfSymbols.Select(entry => entry.Find("options")).OfType<Setting>()).ToList();
        IEnumerable<Setting> Uses(params string[] keys) => users.SelectMany(user => keys.Select(user.Find)).OfType<Setting>();
        var tenors = (curves?.Entries() ?? []).SelectMany(curve => curve.Find("tenors")?.Entries() ?? []);

        var kinds = new Dictionary<string, FactorKind>();
        void Take(IEnumerable<Setting> uses, FactorKind kind) => uses.ToList().ForEach(use => kinds.TryAdd(use.Word(), kind));
        Take(Uses("underlying"), FactorKind.Price);
        Take(tenors.Concat(Uses("rate", "dividendYield", "foreignRate", "spread")), FactorKind.Rate);
        Take(Uses("volatility"), FactorKind.Volatility);
        return kinds;
    }

    private static bool IsDerived(Setting entry, List<string> listed)
    {
        if (entry.Find("type") is { } type)
        {
            return DerivedReader.Types.Contains(type.OneOf(Types));
        }

        if (OccSymbol.Parse(entry.Name) is not null && !listed.Contains(entry.Name))
        {
            return true;
        }

        return (entry.Find("strike") ?? entry.Find("maturity")) is null ? false : throw entry.Error("the key type is missing. Add type: option, or type: bond.");
    }
}
