using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpaceTimeDsl.Formats;

/// <summary>What a variable's elements mean: missing values are found first, and the rest then unpacked (CF sections 2.5.1 and 8.1).</summary>
internal sealed class VariableValues
{
    private readonly NumberType type;
    private readonly double[] fills;
    private readonly double least = double.NegativeInfinity;
    private readonly double most = double.PositiveInfinity;
    private readonly double scale;
    private readonly double offset;
    private long outOfRange;

    public VariableValues(Variable variable, string path)
    {
        (Variable, Place) = (variable, $"{path}, variable {variable.Quoted}");
        Limits.RequireExpansion((double)variable.Count * variable.Type.Size, variable.StoredBytes!(), Place);
        type = variable.Type.Number;
        bool madeUnsigned =
            type.Kind == 'i' && "true".Equals(variable.Text("_Unsigned"), StringComparison.OrdinalIgnoreCase);
        type = madeUnsigned ? type with { Kind = 'u' } : type;
        (scale, offset) = (
            variable.NumbersOf("scale_factor")?.Values[0] ?? 1,
            variable.NumbersOf("add_offset")?.Values[0] ?? 0
        );
        if (!double.IsFinite(scale) || scale == 0 || !double.IsFinite(offset))
        {
            throw new InputException(
                $"{Place}: its scale_factor or add_offset cannot unpack any number. Correct the attribute."
            );
        }

        // An attribute may be wider than the variable, or signed where the variable is not.
        double Stored(double value) =>
            type is { Kind: 'f', Size: 4 } ? (float)value
            : madeUnsigned && value < 0 ? value + Math.Pow(256, type.Size)
            : value;
        double[] declared = variable.NumbersOf("_FillValue")?.Values
            ?? (variable.DefaultFill is double fill ? [fill] : []);
        fills =
        [
            .. declared
                .Concat(variable.NumbersOf("missing_value")?.Values ?? [])
                .Select(Stored)
                .Concat(type is { Kind: 'i', Size: 8 } ? [long.MinValue] : []),
        ];

        // Limits that are fractional numbers cannot be meant for packed integers, so they are in unpacked units.
        Numbers? range = variable.NumbersOf("valid_range") is { Values.Length: 2 } both ? both : null,
            lower = range ?? variable.NumbersOf("valid_min"),
            upper = range ?? variable.NumbersOf("valid_max");
        bool unpacked = type.Kind != 'f' && (scale, offset) != (1, 0) && (lower ?? upper) is { AreWhole: false };
        (least, most) = (lower?.Values[0] ?? least, upper?.Values[^1] ?? most);
        (least, most) = unpacked
            ? (Math.Round((least - offset) / scale), Math.Round((most - offset) / scale))
            : (lower is null ? least : Stored(least), upper is null ? most : Stored(most));
        if (unpacked && scale < 0)
            (least, most) = (most, least);
    }

    public Variable Variable { get; }

    public string Place { get; }

    /// <summary>Reads a range in storage order, with NaN for what is missing.</summary>
    public void Read(long index, Span<double> numbers)
    {
        if (Variable.Type.Text is not null)
        {
            throw new InputException(
                $"{Place} holds text where numbers are needed. Name another variable, or save it as numbers."
            );
        }

        byte[] bytes = ArrayPool<byte>.Shared.Rent(numbers.Length * type.Size);
        Variable.Read(index, bytes.AsSpan(0, numbers.Length * type.Size));
        type.Decode(bytes.AsSpan(0, numbers.Length * type.Size), numbers);
        ArrayPool<byte>.Shared.Return(bytes);
        Interpret(numbers);
    }

    /// <summary>Reads a range as text, with null for what is missing. Whole numbers keep all their digits.</summary>
    public void Read(long index, Span<string?> texts)
    {
        int perRead = Math.Max(1, (1 << 18) / type.Size);
        for (int done = 0; done < texts.Length; done += perRead)
        {
            Span<string?> part = texts.Slice(done, Math.Min(perRead, texts.Length - done));
            byte[] bytes = new byte[part.Length * type.Size];
            double[] numbers = new double[part.Length];
            Variable.Read(index + done, bytes);
            if (Variable.Type.Text is null)
            {
                type.Decode(bytes, numbers);
                Interpret(numbers);
            }

            for (int i = 0; i < part.Length; i++)
            {
                ReadOnlySpan<byte> element = bytes.AsSpan(i * type.Size, type.Size);
                part[i] =
                    i > 0 && element.SequenceEqual(bytes.AsSpan((i - 1) * type.Size, type.Size))
                        ? part[i - 1]
                        : TextOf(element, numbers[i]);
            }
        }
    }

    /// <summary>The readers are the ranks that each read a part.</summary>
    public void WarnOfRange(ReadContext context, Team readers)
    {
        if (readers.Sum(outOfRange) is > 0 and var outside)
        {
            context.Warnings.Add(
                Invariant(
                    $"{Place}: {outside:N0} values are outside its valid range, and count as missing. If they are good, correct valid_min, valid_max or valid_range."
                )
            );
        }
    }

    private string? TextOf(ReadOnlySpan<byte> element, double number) =>
        Variable.Type.Text is TextDecoder decode
            ? decode(element).Trim() is { Length: > 0 } text
                ? text
                : null
            : double.IsNaN(number)
                ? null
                : type is { Kind: 'i', Size: 8 } && (scale, offset) == (1, 0)
                    ? MemoryMarshal.Read<long>(element).ToString(CultureInfo.InvariantCulture)
                    : type is { Kind: 'u', Size: 8 } && (scale, offset) == (1, 0)
                        ? MemoryMarshal.Read<ulong>(element).ToString(CultureInfo.InvariantCulture)
                        : number.ToString(double.IsInteger(number) ? "F0" : "R", CultureInfo.InvariantCulture);

    [MethodImpl(Simd.FullyOptimised)]
    private void Interpret(Span<double> numbers)
    {
        long outside = 0;
        foreach (ref double number in numbers)
        {
            foreach (double fill in fills)
                number = number == fill ? double.NaN : number;
            if (number < least || number > most)
                (number, outside) = (double.NaN, outside + 1);
            number = (number * scale) + offset;
        }

        Interlocked.Add(ref outOfRange, outside);
    }
}
