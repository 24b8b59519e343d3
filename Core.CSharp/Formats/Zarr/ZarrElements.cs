using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace SpaceTimeDsl.Formats;

/// <summary>The type of a Zarr array's elements, and the element that fills chunks which were never written.</summary>
/// <param name="Type">As chunks hold it once they are decoded.</param>
/// <param name="Texts">For texts of any length, the list that elements point into.</param>
/// <param name="Fill">One element.</param>
internal sealed record ZarrElements(ElementType Type, List<string>? Texts, byte[] Fill)
{
    public double? FillNumber => Type.Text is null ? Numbers.Of(Type.Number, [.. Fill]).Values[0] : null;

    /// <summary>Null for a type that cannot be a position, a time or an id.</summary>
    public static ZarrElements? Of(string numPyType, ZarrMetadata fill)
    {
        if (numPyType == "|O")
        {
            List<string> texts = [];
            return new(ElementType.Listed(texts), texts, ElementType.Enlist(texts, [fill.Text]));
        }

        return ElementType.FromNumPy(numPyType) is ElementType type
            ? new(type, null, FillOf(type, numPyType, fill))
            : null;
    }

    /// <summary>The NumPy type for one of version 3, whose byte order is left to a codec.</summary>
    public static string NumPyType(ZarrMetadata type)
    {
        (string name, ZarrMetadata settings) = (type.ExtensionName, type["configuration"]);
        return name switch
        {
            "string" => "|O",
            "fixed_length_utf32" => Invariant($"<U{settings["length_bytes"].Whole / 4}"),
            "null_terminated_bytes" => Invariant($"|S{settings["length_bytes"].Whole}"),
            "numpy.datetime64" or "numpy.timedelta64" when settings["scale_factor"].Whole == 1 =>
                $"<{(name == "numpy.datetime64" ? 'M' : 'm')}8[{settings["unit"].Text}]",
            _ when name.TrimEnd("0123456789".ToCharArray()) is "int" or "uint" or "float"
                    && name.TrimStart("uintfloa".ToCharArray()) is "8" or "16" or "32" or "64" => Invariant(
                $"<{name[0]}{int.Parse(name.TrimStart("uintfloa".ToCharArray()), CultureInfo.InvariantCulture) / 8}"
            ),
            _ => name,
        };
    }

    /// <summary>Stores a number as an element of a type.</summary>
    public static void Encode(NumberType type, double number, Span<byte> element)
    {
        Span<byte> wide = stackalloc byte[8];
        switch (type.Kind, type.Size)
        {
            case ('f', 8):
                MemoryMarshal.Write(wide, number);
                break;
            case ('f', 4):
                MemoryMarshal.Write(wide, (float)number);
                break;
            case ('f', _):
                MemoryMarshal.Write(wide, (Half)number);
                break;
            default:
                MemoryMarshal.Write(wide, (long)number);
                break;
        }

        wide[..type.Size].CopyTo(element);
        type.ToNativeOrder(element);
    }

    public byte[] Filled(int length) => ElementType.Repeated(Fill, length);

    private static byte[] FillOf(ElementType type, string numPyType, ZarrMetadata fill)
    {
        byte[] element = new byte[type.Size];
        if (type.Text is not null)
        {
            bool fits =
                numPyType[1] == 'S'
                    ? Convert.TryFromBase64String(fill.Text ?? "", element, out _)
                    : new UTF32Encoding(numPyType[0] == '>', false).TryGetBytes(fill.Text, element, out _);
            return fits ? element : throw fill.Malformed();
        }

        // Whole numbers and bit patterns are taken exactly.
        Int128? bits =
            fill.Text is ['0', 'x', .. var hex]
            && ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong pattern)
                ? pattern
            : fill.Text == "NaT" ? long.MinValue
            : type.Number.Kind != 'f'
            && Int128.TryParse(
                fill.Digits,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out Int128 whole
            )
                ? whole
            : null;
        if (bits is null)
        {
            Encode(
                type.Number,
                fill.IsAbsent
                    ? 0
                    : fill.Text switch
                    {
                        "NaN" => double.NaN,
                        "Infinity" => double.PositiveInfinity,
                        "-Infinity" => double.NegativeInfinity,
                        _ => fill.Number,
                    },
                element
            );
            return element;
        }

        for (int place = 0; place < element.Length; place++)
            element[type.Number.BigEndian ? element.Length - 1 - place : place] = (byte)(bits.Value >> (8 * place));
        return element;
    }
}
