using System.Reflection;
using System.Reflection.Emit;

namespace StreamRisk.Tests.Architecture;

/// <summary>The types that a compiled type names. A constant is copied into its user by the compiler, and so does not show.</summary>
internal static class TypeUses
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Dictionary<short, OperandType> Operands =
        typeof(OpCodes).GetFields().Select(each => (OpCode)each.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    /// <summary>Each is given as its outermost type.</summary>
    public static IEnumerable<Type> Of(Type type)
    {
        var members = type.GetMembers(Declared).Where(member => member is not Type).ToList();
        Type?[] named =
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. Constraints(type.GetGenericArguments()),
            .. members.Append(type).SelectMany(member => member.CustomAttributes).SelectMany(InAttribute),
            .. members.SelectMany(InSignature),
            .. members.OfType<MethodBase>().SelectMany(InBody),
        ];
        return named.OfType<Type>().Distinct().SelectMany(Parts).Select(Outermost).Distinct();
    }

    /// <summary>Lambdas, iterators and async methods are compiled to nested types.</summary>
    public static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<Type> Parts(Type type) => type switch
    {
        { IsGenericParameter: true } => [],
        { HasElementType: true } => Parts(type.GetElementType()!),
        { IsConstructedGenericType: true } => [type.GetGenericTypeDefinition(), .. type.GenericTypeArguments.SelectMany(Parts)],
        _ => [type],
    };

    private static IEnumerable<Type> Constraints(Type[] arguments) =>
        arguments.Where(argument => argument.IsGenericParameter).SelectMany(argument => argument.GetGenericParameterConstraints());

    private static IEnumerable<Type> InAttribute(CustomAttributeData attribute) =>
        [attribute.AttributeType, .. attribute.ConstructorArguments.Select(argument => argument.Value as Type ?? argument.ArgumentType)];

    private static IEnumerable<Type> InSignature(MemberInfo member) => member switch
    {
        Type type => [type],
        FieldInfo field => [field.FieldType],
        MethodInfo method => [method.ReturnType, .. Parameters(method), .. method.GetGenericArguments(), .. Constraints(method.GetGenericArguments())],
        ConstructorInfo constructor => Parameters(constructor),
        _ => [],
    };

    private static IEnumerable<Type> Parameters(MethodBase method) => method.GetParameters().Select(parameter => parameter.ParameterType);

    private static IEnumerable<Type?> InBody(MethodBase method)
    {
        if (method.GetMethodBody() is not { } body)
        {
            return [];
        }

        var typeArguments = method.DeclaringType!.GetGenericArguments();
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        var used = Tokens(body.GetILAsByteArray()!).Select(token => method.Module.ResolveMember(token, typeArguments, methodArguments)!).ToList();
        return
        [
            .. body.LocalVariables.Select(local => local.LocalType),
            .. body.ExceptionHandlingClauses.Where(clause => clause.Flags == ExceptionHandlingClauseOptions.Clause).Select(clause => clause.CatchType),
            .. used.Select(member => member.DeclaringType),
            .. used.SelectMany(InSignature),
        ];
    }

    private static IEnumerable<int> Tokens(byte[] code)
    {
        const byte TwoByteCode = 0xFE;
        var at = 0;
        while (at < code.Length)
        {
            var first = code[at++];
            var operand = Operands[first == TwoByteCode ? (short)(first << 8 | code[at++]) : first];
            if (operand is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineType or OperandType.InlineTok)
            {
                yield return BitConverter.ToInt32(code, at);
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + 4 * BitConverter.ToInt32(code, at),
                _ => 4,
            };
        }
    }
}
