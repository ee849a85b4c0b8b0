namespace StreamRisk.Configuration.Yaml;

/// <summary>A YAML value and its line. Every scalar stays text, so that the symbols NO, ON and 0700 keep their spelling.</summary>
internal abstract record Node(long Line)
{
    public sealed record Empty(long Line) : Node(Line);

    public sealed record Scalar(long Line, string Text) : Node(Line);

    public sealed record Sequence(long Line, IReadOnlyList<Node> Items) : Node(Line);

    /// <param name="Entries">As written, so a key may come twice.</param>
    public sealed record Mapping(long Line, IReadOnlyList<(Scalar Key, Node Value)> Entries) : Node(Line);
}
