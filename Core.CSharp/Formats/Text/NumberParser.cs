namespace SpaceTimeDsl.Formats;

/// <summary>
/// Reads the numbers of one file, learning its decimal mark as it goes and objecting if that changes or stays in doubt.
/// </summary>
internal sealed class NumberParser(DecimalMark? given)
{
    private const int LongestNumber = 128;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        ["", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "nat", "null", "none", "missing", "-", "--", ".", "?", "\\n"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly DecimalMark? chosen = given;
    private DecimalMark? mark = given;
    private bool markIsCertain = given is not null;

    /// <summary>The first number, such as 1,234, whose comma could be read either way.</summary>
    private string? doubtful;

    public static bool IsMissing(ReadOnlySpan<char> field) => MissingWords.Contains(field);

    public static bool IsNumber(string field) =>
        new NumberParser(null).TryParse(field, out double value) && !double.IsNaN(value);

    /// <summary>A missing value is NaN.</summary>
    public bool TryParse(ReadOnlySpan<char> field, out double value) =>
        (mark == DecimalMark.Point && NumberSpelling.TryParsePlain(field, out value)) || TryParseAny(field, out value);

    /// <summary>Why a field that did not parse is no number, and what to do.</summary>
    public string Objection(ReadOnlySpan<char> field)
    {
        string quoted = UserText.Quote(field);
        if (!IsNumber(field.ToString()))
            return $"{quoted} is not a number. Correct it, or leave the field empty if the position is missing.";
        string markName = mark == DecimalMark.Comma ? "comma" : "point";
        return $"{quoted} does not use the decimal {markName} of the other numbers. Use one mark throughout; "
            + "if the other groups thousands, name the decimal one with --decimal-mark point or --decimal-mark comma.";
    }

    /// <summary>
    /// Objects if every comma could as well have grouped thousands. Files with semicolons have them because of decimal
    /// commas.
    /// </summary>
    public void RequireCertainty(string path, char separator)
    {
        if (mark == DecimalMark.Comma && !markIsCertain && separator != ';')
        {
            throw new InputException(
                $"{path}: the comma in {UserText.Quote(doubtful)} could mark decimals or thousands, "
                    + "and no other number settles it. "
                    + "Say which mark is the decimal one with --decimal-mark comma or --decimal-mark point."
            );
        }
    }

    private bool TryParseAny(ReadOnlySpan<char> field, out double value)
    {
        value = double.NaN;
        if (field.Length > LongestNumber)
            return false;
        if (IsMissing(field))
            return true;

        DecimalMark? shown = chosen ?? NumberSpelling.MarkShownBy(field) ?? mark;
        if (mark is not null && shown != mark)
            return false;
        Span<char> text = stackalloc char[field.Length];
        NumberSpelling.CopyWithUsualSymbols(field, text);
        bool commaCouldGroup = NumberSpelling.GroupsThousands(text, ',');
        if (!NumberSpelling.TryParseMarked(text, shown == DecimalMark.Comma ? ',' : '.', out value))
            return false;

        mark = shown;
        if (commaCouldGroup)
            doubtful ??= field.ToString();
        else if (field.Contains(','))
            markIsCertain = true;
        return true;
    }
}
