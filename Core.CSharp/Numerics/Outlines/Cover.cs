namespace SpaceTimeDsl.Numerics;

/// <summary>How far each node of a raster belongs to a set: positive inside, and negative outside.</summary>
internal sealed class Cover(Raster raster, bool[] isCovered)
{
    private double[] values = Array.ConvertAll(isCovered, covered => covered ? 1.0 : -1.0);

    public Raster Raster => raster;

    public double this[int node] => values[node];

    public bool IsInside(int node) => values[node] > 0;

    /// <summary>
    /// Afterwards the raster's ends are outside, and a pole has one value, so that every border closes.
    /// </summary>
    public void Blur(int passes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            BlurAlong(1, 0);
            BlurAlong(0, 1);
        }

        int width = raster.Columns.Count;
        for (int row = 0; row < raster.Rows.Count; row++)
        {
            if (raster.IsPole(row))
                Array.Fill(values, values.Skip(row * width).Take(width).Average(), row * width, width);
            for (int column = 0; column < width; column++)
            {
                if (raster.IsEnd(column, row))
                    values[(row * width) + column] = -1;
            }
        }
    }

    /// <summary>
    /// Turns each connected patch of the inside, or of the outside, into the other if it weighs too little.
    /// </summary>
    public void InvertPatches(bool inside, Func<int, double> weightOf, double leastWeight)
    {
        bool[] isPassed = Array.ConvertAll(values, value => value > 0 != inside);
        List<int> patch = [];
        for (int first = 0; first < values.Length; first++)
        {
            if (isPassed[first])
                continue;
            bool reachesEnd = Flood(first, isPassed, patch);
            if (!reachesEnd && patch.Sum(weightOf) < leastWeight)
                patch.ForEach(node => values[node] = inside ? -1 : 1);
        }
    }

    /// <summary>
    /// Collects the nodes that are connected to one, and says whether they reach an end of the raster.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    private bool Flood(int first, bool[] isPassed, List<int> patch)
    {
        void Visit(int node)
        {
            if (!isPassed[node])
                patch.Add(node);
            isPassed[node] = true;
        }

        patch.Clear();
        Visit(first);
        bool reachesEnd = false;
        for (int i = 0; i < patch.Count; i++)
        {
            (int row, int column) = Math.DivRem(patch[i], raster.Columns.Count);
            reachesEnd |= raster.IsEnd(column, row);
            Visit(raster.Node(column - 1, row));
            Visit(raster.Node(column + 1, row));
            Visit(raster.Node(column, row - 1));
            Visit(raster.Node(column, row + 1));
        }

        return reachesEnd;
    }

    /// <summary>With the weights ¼, ½, ¼.</summary>
    [MethodImpl(Simd.FullyOptimised)]
    private void BlurAlong(int right, int up)
    {
        double[] blurred = new double[values.Length];
        for (int node = 0; node < values.Length; node++)
        {
            (int row, int column) = Math.DivRem(node, raster.Columns.Count);
            double beside =
                values[raster.Node(column - right, row - up)] + values[raster.Node(column + right, row + up)];
            blurred[node] = (values[node] / 2) + (beside / 4);
        }

        values = blurred;
    }
}
