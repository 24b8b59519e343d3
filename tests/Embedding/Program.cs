using SpaceTimeDsl.Numerics;

// Two steady vortices side by side: no trajectory ever crosses x = 1.
static void Velocity(double time, ReadOnlySpan<double> p, Span<double> v)
{
    v[0] = -Math.Sin(Math.PI * p[0]) * Math.Cos(Math.PI * p[1]);
    v[1] = Math.Cos(Math.PI * p[0]) * Math.Sin(Math.PI * p[1]);
}

Flow flow = Flow.FromField(Velocity, [(0, 2), (0, 1)], Enumerable.Range(0, 21).Select(i => 0.5 * i));
Trajectories trajectories = flow.SeededOnGrid(60, 30).Sample();
TransitionMatrix q = TransitionMatrix.Assemble(trajectories, eps: 0.002);
Spectrum spectrum = Spectrum.Solve(q);
CoherentSets sets = CoherentSets.Find(spectrum, count: 2);
Console.WriteLine($"{trajectories}\n{q}\n{spectrum}\n{sets}");

Verdict verdict = Verdict.For(trajectories, q, count: 2);
bool verdictAgrees = verdict.Sets.Labels.SequenceEqual(sets.Labels) && verdict.Warnings.Count == 0;
Console.WriteLine($"The verdict has the same sets, and no warning: {verdictAgrees}.");

int StartingVortex(int trajectory) => trajectories[trajectory, time: 0, axis: 0] < 1 ? 0 : 1;
bool foundTheVortices = Enumerable.Range(0, trajectories.Count).Select(StartingVortex).SequenceEqual(sets.Labels);

FoundSets found = FoundSets.Find(trajectories);
Console.WriteLine(found);

// The left vortex turns clockwise, and the right one the other way.
bool IsEddyOf(FoundSet set, int vortex) =>
    set.Kind == SetKind.Eddy
    && set.Sense == (vortex == 0 ? RotationSense.Clockwise : RotationSense.Anticlockwise)
    && found.MembersOf(set.Number).All(member => StartingVortex(member) == vortex);
bool foundTheEddies = found.Sets.Any(set => IsEddyOf(set, 0)) && found.Sets.Any(set => IsEddyOf(set, 1));
Console.WriteLine($"Each vortex holds an eddy that turns its way: {foundTheEddies}.");

bool standsAlone = Directory.GetFiles(AppContext.BaseDirectory, "*.dll").Length == 2;
Console.WriteLine($"The sets are the two vortices: {foundTheVortices}. The core is the only library: {standsAlone}.");
return foundTheVortices && foundTheEddies && verdictAgrees && standsAlone ? 0 : 1;
