using System.Buffers.Text;
using Google.Protobuf.Reflection;

namespace StreamRisk.MarketData.Feeds.Registry;

/// <summary>A registered <c>.proto</c> file, with the types that it and its imports define.</summary>
internal sealed class ProtobufSchema
{
    private const string RootName = "registered-schema.proto";

    /// <summary>Confluent's serializers import these without registering them. The parser brings those under <c>google/protobuf</c>.</summary>
    private static readonly Dictionary<string, string> BuiltIn = new()
    {
        ["confluent/type/decimal.proto"] = """syntax = "proto3"; package confluent.type; message Decimal { bytes value = 1; uint32 precision = 2; int32 scale = 3; }""",
        ["google/type/date.proto"] = """syntax = "proto3"; package google.type; message Date { int32 year = 1; int32 month = 2; int32 day = 3; }""",
        ["google/type/money.proto"] = """syntax = "proto3"; package google.type; message Money { string currency_code = 1; int64 units = 2; int32 nanos = 3; }""",
    };

    private readonly FileDescriptorProto root;
    private readonly Dictionary<string, DescriptorProto> messages = [];
    private readonly Dictionary<string, EnumDescriptorProto> enums = [];
    private readonly HashSet<DescriptorProto> ofProto3 = [];

    /// <param name="imports">By the names under which it imports them.</param>
    public ProtobufSchema(string text, IReadOnlyDictionary<string, string> imports)
    {
        // Some clients register a compiled descriptor in Base64, and not every registry turns that into text.
        var files = Base64.IsValid(text) ? [.. imports.Values.Prepend(text).Where(each => Base64.IsValid(each)).Select(Compiled)] : new List<FileDescriptorProto>();
        var source = files is [] ? text : string.Concat(files.SelectMany(file => file.Dependencies).Distinct().Select(name => $"import \"{name}\";"));
        var set = new FileDescriptorSet { FileSystem = new Sources(new Dictionary<string, string>(imports.Where(import => !Base64.IsValid(import.Value))) { [RootName] = source }) };
        set.AddImportPath("");
        set.Add(RootName);

        // Its errors are of no account here: the registry has checked the schema, and options that it cannot resolve change no value.
        set.Process();
        root = files.FirstOrDefault() ?? set.Files.Single(file => file.Name == RootName);
        foreach (var file in set.Files.Concat(files))
        {
            Index(file.Package is null or "" ? "" : $".{file.Package}", file.MessageTypes, file.EnumTypes, file);
        }
    }

    /// <summary>Reads the message indices that begin a payload: their count and each of them, or a lone 0 for the first message.</summary>
    public DescriptorProto MessageAt(WireBytes bytes)
    {
        var count = bytes.Zigzag();
        var message = Nth(root.MessageTypes, count == 0 ? 0 : bytes.Zigzag());
        for (; count > 1; count--)
        {
            message = Nth(message.NestedTypes.FindAll(nested => nested.Options?.MapEntry != true), bytes.Zigzag());
        }

        return message;
    }

    /// <summary>Null for a field of another type.</summary>
    public DescriptorProto? MessageOf(FieldDescriptorProto field) => messages.GetValueOrDefault(field.TypeName);

    /// <inheritdoc cref="MessageOf"/>
    public EnumDescriptorProto? EnumOf(FieldDescriptorProto field) => enums.GetValueOrDefault(field.TypeName);

    /// <summary>Whether a field that is not on the wire has its type's default, and is not merely unset.</summary>
    public bool HasImplicitValue(DescriptorProto message, FieldDescriptorProto field) =>
        ofProto3.Contains(message) && !field.Proto3Optional && !field.ShouldSerializeOneofIndex() && MessageOf(field) is null;

    private static FileDescriptorProto Compiled(string base64) => FileDescriptorSet.Serializer.Deserialize<FileDescriptorProto>(Convert.FromBase64String(base64).AsSpan());

    private static DescriptorProto Nth(List<DescriptorProto> choices, long index) =>
        index >= 0 && index < choices.Count ? choices[(int)index] : throw new InvalidDataException("the schema has no such message.");

    private void Index(string scope, List<DescriptorProto> types, List<EnumDescriptorProto> choices, FileDescriptorProto file)
    {
        choices.ForEach(choice => enums[$"{scope}.{choice.Name}"] = choice);
        foreach (var type in types)
        {
            messages[$"{scope}.{type.Name}"] = type;
            if (file.Syntax == "proto3")
            {
                ofProto3.Add(type);
            }

            Index($"{scope}.{type.Name}", type.NestedTypes, type.EnumTypes, file);
        }
    }

    /// <summary>Keeps the parser from this machine's files.</summary>
    private sealed class Sources(Dictionary<string, string> texts) : IFileSystem
    {
        public bool Exists(string path) => Find(path) is not null;

        public TextReader OpenText(string path) => new StringReader(Find(path) ?? "");

        private string? Find(string path) => texts.GetValueOrDefault(path.Replace('\\', '/')) ?? BuiltIn.GetValueOrDefault(path.Replace('\\', '/'));
    }
}
