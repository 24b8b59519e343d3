namespace SpaceTimeDsl.Numerics;

/// <summary>Counts how often an iteration has gone on for long without gaining a digit.</summary>
internal sealed class StallWatch
{
    /// <summary>A stall is this many iterations without a gain.</summary>
    private const int Patience = 25;

    /// <summary>A gain divides the residual by this much.</summary>
    private const double Gain = 10;

    private int stalls;
    private int markedIteration;
    private double markedResidual = double.PositiveInfinity;

    public bool HasStalled => stalls > 0;

    /// <summary>After repeated stalls the preconditioner, which may be what is wrong, gets every second turn.</summary>
    public bool TrustsPreconditioner => stalls < 2 || stalls % 2 == 1;

    public void Observe(int iteration, double residual)
    {
        bool hasGained = residual < markedResidual / Gain;
        if (!hasGained && iteration - markedIteration < Patience)
            return;
        if (!hasGained)
            stalls++;
        markedIteration = iteration;
        markedResidual = residual;
    }
}
