using System.Text.Json.Serialization;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Ticks;

/// <param name="Symbol">An index into the universe's symbols.</param>
/// <param name="Price">NaN for a tick whose price could not be read, and is rejected already.</param>
/// <param name="Offset">Its place in its partition or file. Of two ticks with one time, the later place wins.</param>
/// <param name="Key">With <paramref name="Payload"/>, the record that it came in, kept in case it is refused.</param>
/// <param name="Written">When that record was written. The default value: at <paramref name="Time"/>.</param>
internal readonly record struct Tick(int Symbol, DateTime Time, double Price, long Offset = 0, byte[]? Key = null, byte[]? Payload = null, DateTime Written = default)
{
    /// <summary>By which a cancel may name it. 0 for none.</summary>
    public int Id { get; init; }

    /// <summary>The amount traded, in any unit. 0 if it is not known.</summary>
    public double Size { get; init; }

    /// <summary>The closing bell, for a tick that may be its auction. Otherwise the default value.</summary>
    public DateTime Bell { get; init; }

    /// <summary>Set if this is the quote of an option on the symbol. <see cref="Price"/> is then its bid, and <see cref="Size"/> its ask.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Option { get; init; }

    [JsonIgnore]
    public bool IsAfterBell => Bell != default && Time > Bell;

    /// <summary>The time that its price has in the bars.</summary>
    [JsonIgnore]
    public DateTime CountsAt => Bell == default ? Time : Bell;

    /// <summary>This place and time, as a quote of the option.</summary>
    public Tick AsQuote(QuotedOption option, double bid, double ask) => this with { Symbol = option.Underlying, Option = option.Name, Price = bid, Size = ask };

    public Tick Move(SymbolMap map) => this with { Symbol = map[Symbol] };
}

/// <summary>Hears of each tick that is not used, with one of <see cref="RejectReasons"/> and a sentence.</summary>
internal delegate void TickRefused(in Tick tick, string reason, string detail);
