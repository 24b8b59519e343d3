namespace SpaceTimeDsl.Formats;

/// <summary>netCDF's types, by their codes in the classic format.</summary>
internal static class ClassicTypes
{
    public const int Character = 2,
        Integer = 4,
        Double = 6;

    public static NumberType Of(int code) =>
        code switch
        {
            1 => new('i', 1, true),
            Character => new('S', 1, true),
            3 => new('i', 2, true),
            Integer => new('i', 4, true),
            5 => new('f', 4, true),
            Double => new('f', 8, true),
            7 => new('u', 1, true),
            8 => new('u', 2, true),
            9 => new('u', 4, true),
            10 => new('i', 8, true),
            11 => new('u', 8, true),
            _ => throw new InvalidDataException(Invariant($"It has a value of the unknown type {code}.")),
        };

    /// <summary>What the netCDF library puts in elements that were never written. For bytes, every value counts as data.</summary>
    public static double? DefaultFill(NumberType type) =>
        (type.Kind, type.Size) switch
        {
            ('f', 4 or 8) => 9.969209968386869e36,
            ('i', 2 or 4 or 8) => 1 - Math.Pow(2, (8 * type.Size) - 1),
            ('u', 2 or 4 or 8) => Math.Pow(2, 8 * type.Size) - 1,
            _ => null,
        };
}
