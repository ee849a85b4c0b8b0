using System.Globalization;
using System.Text;
using StreamRisk.Kafka.Stages;
using StreamRisk.Numerics.Sampling;

namespace StreamRisk.Tests.Kafka.Stages;

public class StageRunnerTests
{
    private static readonly byte[][] Input = [.. new byte[] { 1, 0, 2, 14, 0, 0, 1, 1, 3, 9, 0, 1, 1, 0, 2, 1, 0, 1 }.Select(count => new[] { count })];
    private static readonly int[] Expected = [.. Enumerable.Range(1, Input.Sum(record => record[0]))];

    public static MatrixTheoryData<bool, ulong> Runs { get; } = new([true, false], [1UL, 2, 3, 4, 5, 6]);

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_crash_at_any_step_of_any_commit_loses_nothing_and_with_transactions_doubles_nothing(bool transactional, ulong seed)
    {
        var unbroken = new Simulation(transactional, seed);
        unbroken.Finish();
        Assert.True(unbroken.Cluster.Steps > 100);
        for (var step = 0; step < unbroken.Cluster.Steps; step++)
        {
            var run = new Simulation(transactional, seed);
            run.Cluster.CrashAt = step;
            Assert.Throws<CrashException>(() => run.Finish());
            run.Cluster.CrashAt = run.Cluster.Steps + step % 40;
            _ = Record.Exception(() => run.Finish());
            run.Cluster.CrashAt = -1;
            run.Finish();
            run.AssertRight(exactlyOnce: transactional);
        }
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_zombie_that_runs_on_beside_its_successor_is_fenced(bool transactional, ulong seed)
    {
        for (var turns = 1; turns < 25; turns++)
        {
            var run = new Simulation(transactional, seed);
            var (zombie, _) = run.Start(turns);
            run.Finish(beside: zombie);
            run.Finish();
            run.AssertRight(exactlyOnce: transactional);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_revoked_partition_is_committed_and_a_lost_one_is_not(bool revoked)
    {
        var run = new Simulation(transactional: true, seed: 1, commitEvery: TimeSpan.FromDays(1e6), refusals: 0);
        run.Start(turns: 9).Member.Leave(revoked);
        Assert.Equal(revoked, run.Numbers("numbers").Count > 0);
        Assert.Equal(run.Numbers("numbers").Cast<object>(), run.Stage.Notices);
    }

    [Fact]
    public void A_damaged_snapshot_falls_back_to_the_one_before_and_says_so()
    {
        for (var turns = 15; turns < 30; turns++)
        {
            var run = new Simulation(transactional: true, seed: 1);
            run.Start(turns);
            run.Cluster.Topic("snapshots")[^1].Value[^1] ^= 1;
            run.Finish();
            Assert.Contains("checksum", run.Stage.Damage[0]);
            run.AssertRight(exactlyOnce: false);
        }
    }

    [Fact]
    public void Nothing_is_worked_on_while_the_next_stage_has_no_room()
    {
        var run = new Simulation(transactional: true, seed: 1);
        run.Stage.HasRoom = false;
        run.Start(turns: 50);
        Assert.Empty(run.Numbers("numbers"));
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_task_that_fails_for_a_while_is_told_of_once_and_then_goes_on_with_nothing_lost(bool transactional, ulong seed)
    {
        foreach (var number in Expected)
        {
            var (run, failures) = (new Simulation(transactional, seed), 0);
            run.Stage.Counting = next => _ = next == number && failures++ < 3 ? throw new InvalidDataException("fault") : 0;
            run.Finish();
            run.AssertRight(exactlyOnce: transactional);
            Assert.Equal(["fault", "fault", "fault", "recovered"], run.Stage.Troubles);
            Assert.Single(run.Cluster.Topic("failures"));
        }
    }

    [Fact]
    public void A_record_that_fails_twice_is_passed_over_and_a_restart_does_not_meet_it_again()
    {
        var run = new Simulation(transactional: true, seed: 1);
        run.Stage.Poison = 3;
        run.Finish();
        run.Start(turns: 20);
        Assert.Equal(Expected[..^Input[3][0]], run.Numbers("numbers"));
        Assert.Equal(["poison", "poison", "recovered"], run.Stage.Troubles);
    }

    [Fact]
    public void Records_that_take_the_place_of_truncated_ones_are_new_though_their_offsets_were_committed()
    {
        var run = new Simulation(transactional: true, seed: 1);
        run.Finish();
        var (runner, member) = run.Start(turns: 20);
        member.Truncate(Input.Length - 4);
        Enumerable.Range(0, 60).ToList().ForEach(_ => runner.Turn());
        run.Start(turns: 20);
        Assert.Equal(Enumerable.Range(1, Expected.Length + Input[^4..].Sum(record => record[0])), run.Numbers("numbers"));
    }

    [Fact]
    public void The_offset_that_is_committed_lies_past_the_marker_of_the_last_transaction()
    {
        var run = new Simulation(transactional: true, seed: 1);
        run.Cluster.Markers = 1;
        run.Start(turns: 200);
        Assert.Equal(Input.Length + 1, run.Cluster.Committed);
    }

    private sealed class Simulation(bool transactional, ulong seed, TimeSpan? commitEvery = null, double refusals = 0.1) : TimeProvider
    {
        private readonly Rng clock = new(seed + 100);
        private DateTimeOffset now = DateTimeOffset.UnixEpoch;

        public SimulatedCluster Cluster { get; } = new(Input, transactional, new(seed)) { Refusals = refusals };

        public CountingStage Stage { get; } = new();

        public override DateTimeOffset GetUtcNow() => now += TimeSpan.FromMilliseconds(clock.Next(120));

        public override long GetTimestamp() => 0;

        public (StageRunner Runner, SimulatedCluster.Member Member) Start(int turns)
        {
            var member = Cluster.Join();
            var runner = new StageRunner(Stage, member, Stage, commitEvery ?? TimeSpan.FromMilliseconds(100), this);
            member.Subscribe(runner);
            for (var turn = 0; turn < turns; turn++)
            {
                runner.Turn();
            }

            return (runner, member);
        }

        public void Finish(StageRunner? beside = null)
        {
            var (runner, _) = Start(turns: 1);
            for (var turn = 0; Cluster.Committed != Input.Length; turn++)
            {
                Assert.True(turn < 1000, "The runner made no progress.");
                beside?.Turn();
                runner.Turn();
            }
        }

        public List<int> Numbers(string topic) => Cluster.Topic(topic).ConvertAll(record => int.Parse(Encoding.UTF8.GetString(record.Value), CultureInfo.InvariantCulture));

        public void AssertRight(bool exactlyOnce)
        {
            Assert.Equal(Expected, exactlyOnce ? Numbers("numbers") : Numbers("numbers").Distinct());
            var heartbeats = exactlyOnce ? Numbers("heartbeats") : [.. Numbers("heartbeats").Distinct()];
            Assert.Equal(Enumerable.Range(1, heartbeats.Count), heartbeats);
        }
    }
}
