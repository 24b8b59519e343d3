using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace SpaceTimeDsl.Formats;

internal delegate string TextDecoder(ReadOnlySpan<byte> element);

/// <summary>How the elements of a variable are stored: as numbers, or as text.</summary>
/// <param name="Number">For text, only its size means anything.</param>
/// <param name="Text">Null for numbers.</param>
/// <param name="Units">The units that the type itself implies, as NumPy's dates do.</param>
internal sealed record ElementType(NumberType Number, TextDecoder? Text = null, string? Units = null)
{
    public int Size => Number.Size;

    /// <summary>Text in a fixed number of bytes. It is UTF-8 if it can be, and otherwise Latin-1, which keeps different ids apart.</summary>
    public static ElementType Characters(long length) => Fixed(length, element =>
        {
            element = element.IndexOf((byte)0) is >= 0 and var end ? element[..end] : element;
            return (System.Text.Unicode.Utf8.IsValid(element) ? Encoding.UTF8 : Encoding.Latin1).GetString(element);
        });

    /// <summary>Text of any length, stored as positions in a list.</summary>
    public static ElementType Listed(List<string> texts) =>
        Fixed(sizeof(int), element => texts[MemoryMarshal.Read<int>(element)]);

    /// <summary>Adds texts to the list of a <see cref="Listed"/> type, and gives the elements that stand for them.</summary>
    public static byte[] Enlist(List<string> texts, IEnumerable<string?> more)
    {
        int first = texts.Count;
        texts.AddRange(more.Select(text => text ?? ""));
        return MemoryMarshal.AsBytes<int>([.. Enumerable.Range(first, texts.Count - first)]).ToArray();
    }

    /// <summary>A number of bytes that hold one element over and over.</summary>
    public static byte[] Repeated(byte[] element, int length)
    {
        byte[] elements = new byte[length];
        element.CopyTo(elements, 0);
        for (int done = element.Length; done < length; done += Math.Min(done, length - done))
            elements.AsSpan(0, Math.Min(done, length - done)).CopyTo(elements.AsSpan(done));
        return elements;
    }

    /// <summary>From a NumPy type such as "&lt;f8", "&lt;U12" or "&lt;M8[ns]"; null for any that cannot be a position, a time or an id.</summary>
    public static ElementType? FromNumPy(string text)
    {
        if (NumberType.FromNumPy(text) is NumberType number)
            return new(number);
        if (text is ['<' or '>', 'M' or 'm', '8', '[', .. var unit, ']'])
            return Dates(unit, text[1] == 'M', text[0] == '>');
        if (
            text is not ['<' or '>' or '|', 'S' or 'U', .. var digits]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int length)
            || length is 0 or > Limits.TextBytes / 4
        )
        {
            return null;
        }

        var wide = new UTF32Encoding(text[0] == '>', byteOrderMark: false);
        return text[1] == 'S'
            ? Characters(length)
            : Fixed(4 * length, element => wide.GetString(element).TrimEnd('\0'));
    }

    private static ElementType? Dates(string unit, bool fromEpoch, bool bigEndian) =>
        unit switch
        {
            "W" => "weeks",
            "D" => "days",
            "h" => "hours",
            "m" => "minutes",
            "s" or "ms" or "us" or "ns" => unit,
            "μs" => "us",
            "M" => "months",
            "Y" => "years",
            _ => null,
        }
            is string name
            ? new(new('i', 8, bigEndian), Units: fromEpoch ? $"{name} since 1970-01-01" : name)
            : null;

    private static ElementType Fixed(long size, TextDecoder decode) =>
        size is > 0 and <= Limits.TextBytes
            ? new(new('S', (int)size, !BitConverter.IsLittleEndian), decode)
            : throw new InvalidDataException("It declares a text that is empty or longer than 64 KiB.");
}
