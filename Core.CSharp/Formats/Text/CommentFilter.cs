namespace SpaceTimeDsl.Formats;

/// <summary>
/// Blanks out comment lines before the parser sees them, since they may hold anything. A comment starts with "# ",
/// "% " or "//", or with # or % where the line has no digit; so "#12,0,1.5" is data. Line numbers are kept.
/// </summary>
internal sealed class CommentFilter(TextReader source, bool tabsToSpaces, int bufferLength = 1 << 16) : TextReader
{
    private const int LongestLine = 1 << 24;

    // The buffer holds what was handed out, up to `next`; whole lines that are filtered, up to `ready`; and the start
    // of one more line, up to `filled`.
    private char[] buffer = new char[bufferLength];
    private int next;
    private int ready;
    private int filled;

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line switch
        {
            ['/', '/', ..] => true,
            ['#' or '%', ' ' or '#' or '%', ..] => true,
            ['#' or '%', ..] => !line.ContainsAnyInRange('0', '9'),
            _ => false,
        };

    public override int Read(char[] target, int index, int count) => Read(target.AsSpan(index, count));

    public override int Read(Span<char> target)
    {
        if (next == ready)
            Refill();
        int count = Math.Min(target.Length, ready - next);
        buffer.AsSpan(next, count).CopyTo(target);
        next += count;
        return count;
    }

    public override int Read()
    {
        if (next == ready)
            Refill();
        return next < ready ? buffer[next++] : -1;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private static void BlankComments(Span<char> lines)
    {
        int end = 0;
        while (true)
        {
            int offset = lines[end..].IndexOfAny('#', '%', '/');
            if (offset < 0)
                return;
            int start = end + offset;
            int length = lines[start..].IndexOfAny('\r', '\n');
            end = length < 0 ? lines.Length : start + length;

            bool beginsLine = start == 0 || lines[start - 1] is '\r' or '\n';
            if (beginsLine && IsComment(lines[start..end]))
                lines[start..end].Fill(' ');
        }
    }

    private void Refill()
    {
        Span<char> unfinishedLine = buffer.AsSpan(ready..filled);
        unfinishedLine.CopyTo(buffer);
        filled = unfinishedLine.Length;
        next = 0;
        ready = 0;
        ReadWholeLines();

        Span<char> lines = buffer.AsSpan(0, ready);
        if (tabsToSpaces)
            lines.Replace('\t', ' ');
        BlankComments(lines);
    }

    /// <summary>Reads on to the end of a line, so that no comment is seen in two parts.</summary>
    private void ReadWholeLines()
    {
        while (ready == 0)
        {
            if (filled == buffer.Length)
                Grow();
            int read = source.ReadBlock(buffer.AsSpan(filled));
            filled += read;

            bool sourceHasEnded = filled < buffer.Length;
            ready = sourceHasEnded ? filled : buffer.AsSpan().LastIndexOfAny('\r', '\n') + 1;
            if (read == 0)
                return;
        }
    }

    private void Grow()
    {
        if (buffer.Length >= LongestLine)
            throw new InvalidDataException("A line is longer than 16 million characters.");
        Array.Resize(ref buffer, 2 * buffer.Length);
    }
}
