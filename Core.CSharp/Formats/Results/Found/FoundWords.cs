namespace SpaceTimeDsl.Formats;

/// <summary>How files spell what is known of found sets. These words are a promise to users.</summary>
internal static class FoundWords
{
    public static string Of(SetKind kind) => kind == SetKind.Eddy ? "eddy" : "region";

    public static string Of(RotationSense sense) => sense == RotationSense.Clockwise ? "clockwise" : "anticlockwise";

    public static string Polarity(bool isCyclonic) => isCyclonic ? "cyclonic" : "anticyclonic";

    public static string Of(AbsenceReason reason) =>
        reason switch
        {
            AbsenceReason.Mixed => "mixed",
            AbsenceReason.HardlyDeformed => "hardly-deformed",
            AbsenceReason.TooFewTrajectories => "too-few-trajectories",
            AbsenceReason.LivesTooShort => "lives-too-short",
            _ => throw new ArgumentOutOfRangeException(nameof(reason)),
        };
}
