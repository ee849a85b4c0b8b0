using StreamRisk.MarketData;

namespace StreamRisk.Studies.Backtesting.Output;

/// <summary>
/// Where a backtest writes. Files are staged and moved in at the end, and the manifest says "unfinished" until then.
/// The only files ever removed are those of the last backtest that nobody has changed.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string folder, staging;
    private readonly Manifest manifest;
    private readonly Manifest? before;
    private readonly FileStream claim;

    public OutputFolder(string folder, Manifest manifest)
    {
        (this.folder, this.manifest, staging) = (folder, manifest, Path.Combine(folder, ".streamrisk-partial"));
        if (File.Exists(folder))
        {
            throw new InputException($"--out {folder} is a file. Name a folder.");
        }

        if (File.Exists(Path.Combine(folder, Manifest.FileName)))
        {
            before = Manifest.Read(folder)
                ?? throw new InputException($"{folder} holds a {Manifest.FileName} that is not a backtest's. Move it, or choose another --out.");
        }

        Directory.CreateDirectory(folder);
        claim = Claim(Path.Combine(folder, ".streamrisk-lock"));
        DeleteStaging();
        Directory.CreateDirectory(staging);
        Publish(manifest with { Files = before?.Files ?? manifest.Files });
    }

    /// <summary>The path at which to write the file of this name.</summary>
    public string this[string name] => Path.Combine(staging, name);

    public void Commit()
    {
        var hashes = Directory.GetFiles(staging).ToDictionary(path => Path.GetFileName(path), Manifest.Hash);
        var files = new SortedDictionary<string, string>(hashes, StringComparer.Ordinal);
        foreach (var name in files.Keys)
        {
            File.Move(this[name], Path.Combine(folder, name), overwrite: true);
        }

        foreach (var stale in before?.Files.Keys.Except(files.Keys).Where(name => before.Vouches(folder, name)) ?? [])
        {
            File.Delete(Path.Combine(folder, stale));
        }

        Publish(manifest with { Complete = true, Files = files });
    }

    public void Dispose()
    {
        DeleteStaging();
        claim.Dispose();
    }

    private FileStream Claim(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, System.IO.FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException($"Another backtest is writing to {folder}. Wait for it, or choose another --out.", error);
        }
    }

    private void DeleteStaging()
    {
        if (Directory.Exists(staging))
        {
            Directory.Delete(staging, recursive: true);
        }
    }

    private void Publish(Manifest state)
    {
        JsonFile.Write(this[Manifest.FileName], state);
        File.Move(this[Manifest.FileName], Path.Combine(folder, Manifest.FileName), overwrite: true);
    }
}
