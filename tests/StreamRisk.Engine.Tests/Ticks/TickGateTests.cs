using CsCheck;
using StreamRisk.Engine.Calendars;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;
using StreamRisk.Engine.Snapshots;
using StreamRisk.Engine.Ticks;
using StreamRisk.Numerics.Sampling;
using StreamRisk.Tests.Support;

namespace StreamRisk.Engine.Tests.Ticks;

public class TickGateTests
{
    private static readonly UniverseSettings Minutes = Desk.Minutes("A B");

    [Fact]
    public void A_bar_closes_at_its_last_tick() => Assert.Equal([100.2, 100.1], Run([At(10, 100), At(60, 100.2), At(61, 100.1)]).Closes);

    [Fact]
    public void A_tick_beyond_the_lateness_is_refused_and_moves_no_close()
    {
        var result = Run([At(50, 100), At(63, 100.1), At(64, 100.1), At(59, 100.2)]);
        Assert.Equal([(RejectReasons.Late, 100.2)], result.Refused);
        Assert.Equal([100, 100.1], result.Closes);
    }

    [Fact]
    public void One_tick_stamped_a_day_ahead_is_refused_and_makes_no_other_late()
    {
        var result = Run([.. Steady(0, 30), At(86_430, 100.05), .. Steady(30, 180)]);
        Assert.Equal([(RejectReasons.Future, 100.05)], result.Refused);
        Assert.Equal(3, result.Closes.Count);
    }

    [Fact]
    public void Two_ticks_a_day_ahead_do_not_vouch_for_each_other() =>
        Assert.Equal([RejectReasons.Future, RejectReasons.Future], Run([.. Steady(0, 30), At(86_430, 100), At(86_430, 100, 1), .. Steady(30, 90)]).Refused.Select(each => each.Reason));

    [Fact]
    public void A_true_gap_of_a_day_loses_nothing()
    {
        var result = Run([.. Steady(0, 30), .. Steady(86_400, 86_430)]);
        Assert.Empty(result.Refused);
        Assert.Equal(2, result.Closes.Count);
    }

    [Fact]
    public void A_lone_tick_far_ahead_does_not_move_time_when_the_partition_goes_quiet()
    {
        var gate = new TickGate(Minutes, (in Tick _, string _, string _) => { });
        Array.ForEach([.. Steady(0, 30), At(86_430, 100)], tick => gate.Offer(tick));
        gate.Release(Desk.Start.AddYears(1), default);
        Assert.Equal(Desk.Start.AddSeconds(28), gate.Watermark);
    }

    [Theory]
    [InlineData(86_400, 1e8, false)]
    [InlineData(600, 1e8, true)]
    [InlineData(600, 550, false)]
    public void A_partitions_only_tick_is_released_if_its_time_has_come_and_other_partitions_are_near_it(double stamp, double wallClock, bool released)
    {
        var gate = new TickGate(Minutes, (in Tick _, string _, string _) => { });
        gate.Offer(At(stamp, 100));
        Assert.Equal(released, gate.Release(Desk.Start.AddSeconds(wallClock), elsewhere: Desk.Start.AddSeconds(500)));
    }

    [Fact]
    public void A_tick_repeated_by_a_frozen_feed_is_no_sign_of_life()
    {
        var gate = new TickGate(Minutes, (in Tick _, string _, string _) => { });
        Assert.Equal([true, true, false, true], new[] { At(1, 100), At(1, 50, 1), At(1, 100), At(2, 100) }.Select(tick => gate.Offer(tick, trusted: true)));
    }

    [Theory]
    [InlineData(34, true)]
    [InlineData(39, false)]
    public void On_a_quiet_live_partition_a_jump_is_held_for_as_long_as_it_may_come_back(double wallClock, bool held)
    {
        var gate = new TickGate(Minutes, (in Tick _, string _, string _) => { });
        Array.ForEach([.. Steady(0, 30), At(31, 50)], tick => gate.Offer(tick));
        gate.Release(Desk.Start.AddSeconds(wallClock), default);
        Assert.Equal(held, gate.IsHolding);
    }

    [Fact]
    public void A_spike_on_the_close_that_reverts_is_a_bad_print()
    {
        var result = Run([.. Steady(0, 59), At(60, 95), .. Steady(60, 70)]);
        Assert.Equal([(RejectReasons.BadPrint, 95)], result.Refused);
        Assert.Equal(100.01, result.Closes[0]);
    }

    [Fact]
    public void A_true_fall_on_the_close_belongs_to_that_bar()
    {
        var result = Run([.. Steady(0, 59), At(60, 90), At(61, 90.01), At(62, 89.9), At(63, 90)]);
        Assert.Empty(result.Refused);
        Assert.Equal(90, result.Closes[0]);
    }

    [Fact]
    public void A_held_tick_holds_its_bar_open()
    {
        var gate = new TickGate(Minutes, (in Tick _, string _, string _) => { });
        Array.ForEach([.. Steady(0, 59), At(60, 90), At(63, 50, 1), At(64, 50, 1)], tick => gate.Offer(tick));
        Assert.Equal(Desk.Start.AddSeconds(60), gate.Watermark);
    }

    [Fact]
    public void One_print_that_nothing_follows_sets_no_close()
    {
        var result = Run([.. Steady(0, 50), At(55, 90)]);
        Assert.Equal([100], result.Closes);
        Assert.Equal([(RejectReasons.BadPrint, 90)], result.Refused);
    }

    [Theory]
    [InlineData(100.02)]
    [InlineData(96)]
    public void One_print_is_refused_however_long_the_next_trade_takes_and_wherever_the_market_has_gone(double next)
    {
        var result = Run([.. Steady(0, 50), At(51, 1), At(170, next), At(171, next), At(172, next)]);
        Assert.Equal([100, next], result.Closes);
        Assert.Equal([(RejectReasons.BadPrint, 1)], result.Refused);
    }

    [Fact]
    public void A_true_fall_just_after_a_spike_does_not_vouch_for_it() =>
        Assert.Equal([100.01, 96], Run([.. Steady(0, 59), At(60, 1), At(61, 96), At(62, 96), At(63, 96)]).Closes);

    [Fact]
    public void A_print_that_is_delivered_twice_does_not_confirm_itself() =>
        Assert.Equal([100, 100], Run([.. Steady(0, 50), At(51, 1), At(51, 1), .. Steady(100, 110)]).Closes);

    [Theory]
    [InlineData(91, 91)]
    [InlineData(60, 90)]
    public void A_second_print_long_after_confirms_as_much_of_the_fall_as_both_show(double second, double close) =>
        Assert.Equal([100, close], Run([.. Steady(0, 50), At(51, 90), At(100, second)]).Closes);

    [Fact]
    public void A_symbol_that_trades_every_few_bars_needs_a_second_print_too()
    {
        double[] seconds = [7, 200, 431, 640, 1003, 1190, 1511];
        var result = Run([.. seconds.Select(second => At(second, 100)), At(1700, 1), At(2100, 100)]);
        Assert.All(result.Closes, close => Assert.Equal(100, close));
    }

    [Fact]
    public void One_of_a_thin_symbols_first_few_prints_is_no_candle() =>
        Assert.Equal([100, 100, 100], Run([At(7, 100), At(88, 100), At(171, 96), At(250, 100)]).Closes);

    [Theory]
    [InlineData(3607.5, 10, new[] { 100.5 })]
    [InlineData(3607.5, 101, new[] { 101, 100.5 })]
    [InlineData(3660, 10, new[] { 10, 100.5 })]
    [InlineData(900_007.5, 10, new[] { 10, 100.5 })]
    public void A_first_print_is_judged_beside_the_history_unless_it_is_a_candle_or_the_history_is_old(double second, double price, double[] closes)
    {
        var past = new PastPrices(Minutes);
        Array.ForEach([.. Enumerable.Range(1, 60).Select(minute => At(60 * minute, 100 + 0.05 * (minute % 2)))], tick => past.Note(tick));
        Assert.Equal(closes, Run([At(second, price), At(second + 120, 100.5)], past: past).Closes);
    }

    [Fact]
    public void The_last_of_a_days_hourly_prices_is_its_close_however_far_it_fell()
    {
        var daily = Minutes with { Schedule = new ContinuousSchedule(BarLength.Day) };
        Assert.Equal([90], Run([.. Enumerable.Range(1, 15).Select(hour => At(3600 * hour, 100 + 0.1 * (hour % 2))), At(3600 * 16, 90)], daily).Closes);
    }

    [Fact]
    public void A_straggler_from_before_a_crash_does_not_take_it_back()
    {
        var result = Run([.. Steady(0, 58), At(59.5, 90), At(59, 100), At(63, 90)]);
        Assert.Empty(result.Refused);
        Assert.Equal(90, result.Closes[0]);
    }

    [Fact]
    public void With_one_price_to_a_bar_a_fall_and_its_rebound_are_both_real()
    {
        double[] prices = [100, 100.1, 100, 100.1, 100, 100.1, 100, 80, 100];
        var daily = Minutes with { Schedule = new ContinuousSchedule(BarLength.Day) };
        Assert.Equal(prices, Run([.. prices.Select((price, day) => At(86_400 * day, price))], daily).Closes);
    }

    [Fact]
    public void Ticks_out_of_order_within_the_lateness_give_the_same_bars() => Gen.ULong.ForAll(seed =>
    {
        var random = new Rng(seed);
        var ticks = Walk(random, spikes: false);
        var shuffled = Run([.. ticks.OrderBy(tick => tick.Time.AddSeconds(2 * random.NextDouble()))]);
        Assert.Empty(shuffled.Refused);
        Assert.Equal(Run(ticks).Closes, shuffled.Closes);
    }, cases: 40);

    [Fact]
    public void Another_symbol_in_the_partition_changes_no_verdict() => Gen.ULong.ForAll(seed =>
    {
        var ticks = Walk(new(seed), spikes: true);
        var (alone, shared) = (Run([.. ticks.Where(tick => tick.Symbol == 0)]), Run(ticks));
        Assert.Equal(alone.Closes, shared.Closes);
    }, cases: 40);

    [Fact]
    public void A_restored_gate_goes_on_as_the_original_would() => Gen.ULong.ForAll(seed =>
    {
        var ticks = Walk(new(seed), spikes: true);
        var (whole, broken) = (Run(ticks), Run(ticks, restartEvery: 7));
        Assert.NotEmpty(whole.Refused);
        Assert.Equal(whole.Refused, broken.Refused);
        Assert.Equal(whole.Closes, broken.Closes);
    }, cases: 10);

    [Fact]
    public void An_ordinary_tick_allocates_nothing()
    {
        var (gate, ticks) = (new TickGate(Minutes, (in Tick _, string _, string _) => { }), Steady(0, 3000).ToArray());
        Array.ForEach(ticks[..1500], tick => gate.Offer(tick));
        gate.Drain();
        var before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var tick in ticks.AsSpan(1500))
        {
            gate.Offer(tick);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static Tick At(double seconds, double price, int symbol = 0) => new(symbol, Desk.Start.AddSeconds(seconds), price);

    private static IEnumerable<Tick> Steady(int after, int through) => Enumerable.Range(after + 1, through - after).Select(second => At(second, second % 2 == 0 ? 100 : 100.01));

    private static Tick[] Walk(Rng random, bool spikes)
    {
        var (time, prices) = (0.0, new[] { 100.0, 50 });
        return [.. Enumerable.Range(0, 600).Select(_ =>
        {
            var (symbol, chance) = (random.Next(2), spikes ? random.NextDouble() : 1);
            prices[symbol] *= Math.Exp(1e-4 * random.NextNormal() + (chance < 0.02 ? -0.05 : 0));
            return At(time += 0.001 + (random.NextDouble() < 0.05 ? 20 : 1) * random.NextDouble(), prices[symbol] * (chance is > 0.02 and < 0.06 ? 1.2 : 1), symbol);
        })];
    }

    /// <summary>Gives the closes of symbol A.</summary>
    private static (List<double> Closes, List<(string Reason, double Price)> Refused) Run(Tick[] ticks, UniverseSettings? settings = null, int restartEvery = int.MaxValue, PastPrices? past = null)
    {
        var (refused, kept) = (new List<(string, double)>(), new List<(long Time, double Price)>());
        void Refuse(in Tick tick, string reason, string detail) => refused.Add((reason, tick.Price));
        var gate = new TickGate(settings ??= Minutes, Refuse);
        gate.Follow(past ?? new(settings));
        void Drain() => kept.AddRange(gate.Drain() is var prices ? prices.Times.Zip(prices.Prices).Where((_, i) => prices.Symbols[i] == "A") : []);
        foreach (var (offset, tick) in ticks.Index())
        {
            gate.Offer(tick with { Offset = offset });
            if ((offset + 1) % restartEvery == 0)
            {
                Drain();
                gate = new(settings, Refuse, Stored.Read<TickGateState>(Stored.Write(gate.Save())));
            }
        }

        gate.End();
        Drain();
        var size = settings.Schedule.Length.Span.Ticks;
        return ([.. kept.GroupBy(price => (price.Time - 1) / size).OrderBy(bar => bar.Key).Select(bar => bar.MaxBy(price => price.Time).Price)], refused);
    }
}
