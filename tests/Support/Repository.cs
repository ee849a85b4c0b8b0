namespace StreamRisk.Tests.Support;

/// <summary>Finds files of the checkout, and the reference material that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relative) => Path.Combine(Root, relative);

    /// <summary>The path of a file under <c>../shared</c>. Skips the test when it is absent.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    /// <summary>The path of a program on PATH. Skips the test when it is absent.</summary>
    public static string Program(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(System.IO.File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not on PATH.");
        return path!;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "StreamRisk.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("StreamRisk.sln is in no folder above the tests.");
        }

        return folder.FullName;
    }
}
