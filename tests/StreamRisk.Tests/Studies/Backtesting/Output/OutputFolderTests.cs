using StreamRisk.MarketData;
using StreamRisk.Studies.Backtesting.Output;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Studies.Backtesting.Output;

public sealed class OutputFolderTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void A_finished_folder_has_no_fault_and_nothing_left_over()
    {
        Finish();
        Assert.Empty(Faults());
        Assert.Equal(ResultFiles.Always.Append("manifest.json").Order(), Directory.GetFileSystemEntries(temp.Root).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_changed_file_and_a_missing_one_are_named()
    {
        Finish();
        File.AppendAllText(temp["metrics.json"], " ");
        File.Delete(temp["breaches.png"]);
        Assert.Equal(["breaches.png is missing.", "metrics.json has been changed."], Faults());
    }

    [Fact]
    public void Changed_settings_are_a_fault()
    {
        Finish();
        temp.Write("manifest.json", File.ReadAllText(temp["manifest.json"]).Replace("\"train\": 1000", "\"train\": 500", StringComparison.Ordinal));
        Assert.Contains("settings", Assert.Single(Faults()));
    }

    [Fact]
    public void A_second_run_removes_only_the_unchanged_files_of_the_first()
    {
        temp.Write("notes.txt", "mine");
        Finish("old.csv", "edited.csv");
        temp.Write("edited.csv", "mine too");
        Finish();
        Assert.Equal((true, true, false), (File.Exists(temp["notes.txt"]), File.Exists(temp["edited.csv"]), File.Exists(temp["old.csv"])));
    }

    [Fact]
    public void An_unfinished_run_keeps_the_old_files_but_does_not_vouch_for_them()
    {
        Finish();
        using (var folder = Open())
        {
            File.WriteAllText(folder["metrics.json"], "half");
        }

        Assert.Equal("metrics.json", File.ReadAllText(temp["metrics.json"]));
        Assert.Contains("did not finish", Assert.Single(Faults()));
    }

    [Theory]
    [InlineData("""{"name": "a web app"}""")]
    [InlineData("null")]
    [InlineData("not JSON")]
    public void Another_programs_manifest_is_not_overwritten(string text)
    {
        temp.Write("manifest.json", text);
        Assert.Throws<InputException>(Open);
        Assert.Equal(text, File.ReadAllText(temp["manifest.json"]));
    }

    [Fact]
    public void Two_runs_cannot_share_a_folder()
    {
        using var first = Open();
        Assert.Contains("Another backtest", Assert.Throws<InputException>(Open).Message);
    }

    [Fact]
    public void Verify_fails_on_another_input()
    {
        Finish();
        Assert.Equal(1, Cli.Run("verify", temp.Root, "--input", temp.Write("other.csv", "other")).Status);
    }

    [Fact]
    public void Verify_fails_without_a_manifest() => Assert.Equal(1, Cli.Run("verify", temp.Root).Status);

    private OutputFolder Open() => new(temp.Root, Manifest.Begin(new("prices.csv", "00"), new() { ["train"] = 1000 }));

    private void Finish(params string[] more)
    {
        using var folder = Open();
        foreach (var name in ResultFiles.Always.Concat(more))
        {
            File.WriteAllText(folder[name], name);
        }

        folder.Commit();
    }

    private string[] Faults() => [.. Manifest.Read(temp.Root)!.Faults(temp.Root)];
}
