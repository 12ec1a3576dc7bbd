using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using HeleShaw.Scenarios.Input;

namespace HeleShaw.Results.Storage;

/// <summary>
/// The JSON form of results. Doubles keep every bit; NaN and the infinities become strings, as JSON has no such
/// numbers.
/// </summary>
internal static class ResultsJson
{
    /// <summary>All on one line.</summary>
    public static JsonSerializerOptions Compact { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            AllowOutOfOrderMetadataProperties = true,
            MaxDepth = 128,
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
                new CellConverter(),
            },
        };

    /// <summary>Indented for reading and diffing, but with bulky data on one line each.</summary>
    public static JsonSerializerOptions Readable { get; } =
        new(Compact)
        {
            WriteIndented = true,
            NewLine = "\n",
            Converters =
            {
                new OneLine<IReadOnlyList<double>>(),
                new OneLine<IReadOnlyList<IReadOnlyList<Cell>>>(),
                new OneLine<IReadOnlyList<Column>>(),
                new OneLine<IReadOnlyList<Detection>>(),
                new OneLine<IReadOnlyList<Parameter>>(),
                new OneLine<JsonElement>(),
            },
        };

    /// <summary>For reading only. Of a check's findings it keeps the measurements, and it skips the suite.</summary>
    public static JsonSerializerOptions Brief { get; } =
        new(Compact) { TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Abridge } } };

    /// <summary>The word that results and reports use for a value, such as "pass".</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonInput.Word(value);

    private static void Abridge(JsonTypeInfo type)
    {
        foreach (var property in type.Kind == JsonTypeInfoKind.Object ? type.Properties.ToArray() : [])
        {
            property.IsRequired |= property.Name == "formatVersion";
            if (property.Name == "suite" || (type.Type == typeof(Findings) && property.Name != "measurements"))
            {
                type.Properties.Remove(property);
            }
        }
    }

    private sealed class OneLine<T> : JsonConverter<T>
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<T>(ref reader, Compact);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, Compact), skipInputValidation: true);
    }

    /// <summary>
    /// A cell is a bare number, text or null. A number that is not finite is wrapped, to tell it from the text "NaN".
    /// </summary>
    private sealed class CellConverter : JsonConverter<Cell>
    {
        public override Cell Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType switch
            {
                JsonTokenType.Null => default(Cell),
                JsonTokenType.Number => reader.GetDouble(),
                JsonTokenType.String => reader.GetString(),
                _ => JsonSerializer.Deserialize<Wrapped>(ref reader, options)!.Number,
            };

        public override void Write(Utf8JsonWriter writer, Cell value, JsonSerializerOptions options)
        {
            switch (value.Number)
            {
                case null:
                    writer.WriteStringValue(value.Text);
                    break;
                case double number when double.IsFinite(number):
                    writer.WriteNumberValue(number);
                    break;
                case double number:
                    JsonSerializer.Serialize(writer, new Wrapped(number), options);
                    break;
            }
        }
    }

    private sealed record Wrapped(double Number);
}
