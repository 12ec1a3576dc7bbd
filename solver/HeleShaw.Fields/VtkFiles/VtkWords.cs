using System.Buffers;
using System.Globalization;
using System.Text;
using HeleShaw.Fields.Input;

namespace HeleShaw.Fields.VtkFiles;

/// <summary>Walks through ASCII words and numbers, and the binary blocks between them.</summary>
internal sealed class VtkWords(ReadOnlyMemory<byte> bytes, VtkRefusals refusals)
{
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n"u8);

    /// <summary>What has not been read.</summary>
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public bool AtEnd => !Rest.Span.ContainsAnyExcept(Blanks);

    /// <summary>The next word, which is empty at the end.</summary>
    public ReadOnlySpan<byte> Word()
    {
        Take(Rest.Span.IndexOfAnyExcept(Blanks));
        return Take(Rest.Span.IndexOfAny(Blanks)).Span;
    }

    /// <summary>The rest of this line.</summary>
    public string Line()
    {
        ReadOnlySpan<byte> line = Take(Rest.Span.IndexOf((byte)'\n')).Span;
        Take(1);
        return Encoding.UTF8.GetString(line[..Math.Min(line.Length, 1024)]).Trim();
    }

    /// <summary>So many bytes, or all that are left if those are fewer or the count is negative.</summary>
    public ReadOnlyMemory<byte> Take(long count)
    {
        ReadOnlyMemory<byte> taken = Rest[..(count < 0 ? Rest.Length : (int)Math.Min(count, Rest.Length))];
        Rest = Rest[taken.Length..];
        return taken;
    }

    /// <summary>Reads an array of ASCII numbers, which as a rule must be all that is left.</summary>
    public double[] Numbers(long count, string name, bool mayBeLonger = false)
    {
        var numbers = new double[
            count <= Rest.Length ? count : throw refusals.Damaged($"{name} has fewer than its {count} numbers")
        ];
        for (int i = 0; i < numbers.Length; i++)
        {
            ReadOnlySpan<byte> word = Word();
            if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out numbers[i]))
            {
                numbers[i] = word.IsEmpty
                    ? throw refusals.Damaged($"{name} has {i} of its {count} numbers")
                    : Unusual(word, name);
            }
        }

        return AtEnd || mayBeLonger ? numbers : throw refusals.TooLong(name, count);
    }

    // C's infinities and NaNs, and Fortran's exponents.
    private double Unusual(ReadOnlySpan<byte> word, string name)
    {
        string text = Encoding.Latin1.GetString(word[..Math.Min(word.Length, 64)]);
        return text.ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "NAN(IND)" or "-NAN(IND)" => double.NaN,
            _ => NumberText.Parse(text)
                ?? throw refusals.Damaged($"{name} has \"{InputFile.Excerpt(text)}\" where a number belongs"),
        };
    }
}
