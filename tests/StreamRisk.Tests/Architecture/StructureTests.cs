using System.Reflection;
using System.Text.RegularExpressions;
using StreamRisk.Tests.Support;

namespace StreamRisk.Tests.Architecture;

public partial class StructureTests
{
    private const string Circular = "StreamRisk.Tests.Architecture.Circular";

    private static readonly string[] Projects =
        [.. Directory.GetDirectories(Repository.File("src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).Select(file => Path.GetFileNameWithoutExtension(file))];

    /// <summary>The types that are held to the rules for folders and for names.</summary>
    private static readonly Type[] Held =
    [
        .. Projects
            .SelectMany(TypesOf),
    ];

    [Fact]
    public void No_projects_use_each_other_in_a_circle() => AssertNoCircle([.. Projects.SelectMany(TypesOf)], type => type.Assembly.GetName().Name!);

    [Fact]
    public void No_folders_use_each_other_in_a_circle() => AssertNoCircle(Held, FolderOf);

    [Fact]
    public void A_circle_is_found_and_told_with_a_pair_of_types_for_each_edge() => Assert.Equal(
        $"""
        {Circular}.Eggs -> {Circular}.Hens: Egg uses Hen
        {Circular}.Hens -> {Circular}.Nests: Hen uses Nest
        {Circular}.Nests -> {Circular}.Eggs: Nest uses Egg
        """,
        Circles.Find([.. typeof(StructureTests).Assembly.GetTypes().Where(type => FolderOf(type).StartsWith(Circular, StringComparison.Ordinal))], FolderOf));

    [Fact]
    public void Each_files_namespace_is_its_folder()
    {
        var source = Repository.File("src");
        var files = from path in Directory.GetFiles(source, "*.cs", SearchOption.AllDirectories)
                    let parts = Path.GetRelativePath(source, path).Split(Path.DirectorySeparatorChar)
                    where parts is not ([_, "bin" or "obj", ..] or ["StreamRisk", "Program.cs"])
                    select (Path: path, Folder: string.Join('.', parts[..^1]));
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.Equal([file.Folder], Namespace().Matches(File.ReadAllText(file.Path)).Select(match => match.Groups[1].Value)));
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        var shared = Held.Where(HasVisibleName).GroupBy(type => type.Name.Split('`')[0]).Where(namesakes => namesakes.Count() > 1).ToList();
        Assert.True(shared.Count == 0, string.Join('\n', shared.Select(namesakes => string.Join(" and ", namesakes))));
    }

    [Fact]
    public void Only_the_contracts_and_the_client_have_public_types() => Assert.Equal(
        ["StreamRisk.Client", "StreamRisk.Contracts"],
        Projects.Where(project => Assembly.Load(project).ExportedTypes.Any()).Order(StringComparer.Ordinal));

    private static void AssertNoCircle(Type[] types, Func<Type, string> groupOf)
    {
        var circle = Circles.Find(types, groupOf);
        Assert.True(circle is null, $"These use each other in a circle:\n{circle}");
    }

    /// <summary>Leaves out what the compiler and the source generators put beside the project's own types.</summary>
    private static IEnumerable<Type> TypesOf(string project) => Assembly.Load(project).GetTypes().Where(type =>
        type.Namespace?.StartsWith(project, StringComparison.Ordinal) ?? TypeUses.Outermost(type).Name == "Program");

    /// <summary>The entry point has no namespace, and lies in the root of the command's project.</summary>
    private static string FolderOf(Type type) => type.Namespace ?? "StreamRisk";

    private static bool HasVisibleName(Type type) =>
        !type.IsNestedPrivate && !type.Name.StartsWith('<') && (type.DeclaringType is not { } outer || HasVisibleName(outer));

    [GeneratedRegex(@"^\s*namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
