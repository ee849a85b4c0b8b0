using System.Text.Json.Serialization;

namespace StreamRisk.Engine.Ticks;

/// <summary>What the bad-print filter knows of one symbol: its last good price, and how far and how often it usually moves.</summary>
internal sealed record PrintHistory
{
    private const double TypicalMoves = 10;
    private const double SmallestJump = 0.003;
    private const double SmallestJumpWhileLearning = 0.02;
    private const double SmallestJumpAtAuction = 0.03;
    private const double LevelDecay = 0.001;
    private const int Learning = 5;
    private const int Memory = 50;

    // Trades differ in size, but few are so many times the mean. An auction is hundreds of them.
    private const double TradesInAnAuction = 50;
    private const double SmallestJumpAtLargeAuction = 0.5;

    /// <summary>The price may be zero or negative.</summary>
    [JsonIgnore]
    public bool IsAbsolute { get; init; }

    public double Price { get; set; }

    /// <summary>The default value before the first tick.</summary>
    public DateTime Time { get; set; }

    public double PriceBeforeJump { get; set; }

    /// <summary>For a price that may pass through zero: the size that it has lately had, against which its moves are measured.</summary>
    public double Level { get; set; }

    /// <summary>The mean size of the moves that were not zero, as a share of the price.</summary>
    public double Move { get; set; }

    public int Moves { get; set; }

    public double GapSeconds { get; set; }

    /// <summary>The mean size of its trades.</summary>
    public double Size { get; set; }

    /// <summary>All this is of a history, and serves only to judge the first live tick.</summary>
    public bool IsPast { get; set; }

    public List<Tick> Held { get; init; } = [];

    /// <summary>One tick is held, and none followed it in time.</summary>
    public bool Lapsed { get; set; }

    /// <summary>What it holds may still count in its own bar.</summary>
    [JsonIgnore]
    public bool IsHolding => Held.Count > 0 && !Lapsed;

    public Cadence Cadence { get; set; }

    /// <summary>How long a price may take to come back: three usual gaps between ticks, within 5 to 60 seconds.</summary>
    [JsonIgnore]
    public TimeSpan Patience => TimeSpan.FromSeconds(Math.Clamp(3 * GapSeconds, 5, 60));

    private double Threshold => Math.Max(TypicalMoves * Move, Moves < Learning || IsPast ? SmallestJumpWhileLearning : SmallestJump);

    private bool IsKnown => Time != default && (IsAbsolute ? Level : Price) > 0;

    public bool IsJump(in Tick tick) => IsKnown && IsFar(tick.Price, Price, tick.IsAfterBell ? Math.Max(Threshold, AuctionThreshold(tick.Size)) : Threshold);

    public bool WasOrdinary(double price) => !IsKnown || !IsFar(price, Price, Threshold) || (PriceBeforeJump != 0 && !IsFar(price, PriceBeforeJump, Threshold));

    /// <summary>Whether a later price has moved the same way as a jump: at least half as far, and not so much further that it is a spike of its own.</summary>
    public bool BearsOut(double jump, double later) => jump > Price == later > Price && DistanceTo(later) / DistanceTo(jump) is >= 0.5 and <= 10;

    /// <summary>Whether three quarters of a spike, or all but an ordinary move of it, have been taken back.</summary>
    public bool IsReturnFrom(double spike, double price) => DistanceTo(price) <= Math.Max(Threshold / 2, Math.Min(DistanceTo(spike) / 4, 3 * Threshold));

    public void Accept(in Tick tick)
    {
        if (IsPast)
        {
            ForgetPast();
        }

        Size += tick.IsAfterBell ? 0 : (tick.Size - Size) / (Size == 0 ? 1 : Memory);
        if (IsKnown)
        {
            // A closed market or a confirmed jump says little about the next tick, so each is capped.
            var gap = Math.Min((tick.Time.Ticks - Time.Ticks) * 1e-7, 60);
            GapSeconds += (gap - GapSeconds) * (Moves < Learning ? 0.5 : 1.0 / Memory);
            if (tick.Price != Price)
            {
                Moves = Math.Min(Moves + 1, Memory);
                Move += (Math.Min(Math.Abs(tick.Price - Price) / (IsAbsolute ? Level : Price), Threshold) - Move) / Moves;
            }
        }

        if (IsAbsolute)
        {
            Level = Math.Max(Math.Abs(tick.Price), Level * (1 - LevelDecay));
        }

        Price = tick.Price;
        Time = tick.Time;
    }

    public void AcceptJump(in Tick tick)
    {
        PriceBeforeJump = Price;
        Accept(tick);
    }

    public void ForgetPast()
    {
        IsPast = false;
        Time = default;
        Move = 0;
        Moves = 0;
        GapSeconds = 0;
    }

    // An auction is one print, and may lie further from the last trade than one trade from another.
    private double AuctionThreshold(double size) => size > TradesInAnAuction * Size ? SmallestJumpAtLargeAuction : SmallestJumpAtAuction;

    private bool IsFar(double a, double b, double threshold) => Math.Abs(a - b) > threshold * (IsAbsolute ? Level : a < b ? a : b);

    private double DistanceTo(double price) => Math.Abs(IsAbsolute ? (price - Price) / Level : Math.Log(price / Price));
}
