namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Traces where a cover changes sign. The edges from node n to the right and upwards are 2n and 2n + 1.
/// </summary>
internal static class MarchingSquares
{
    private const int Corners = 4;

    /// <summary>The share of an edge by which lines keep clear of the nodes, and so of each other.</summary>
    private const double Clearance = 0.05;

    /// <summary>Each has the inside on its left.</summary>
    public static PlanePoint[][] Loops(Cover cover)
    {
        Dictionary<int, int> nextEdge = Links(cover);
        List<PlanePoint[]> loops = [];
        foreach (int first in nextEdge.Keys.Order().ToArray())
        {
            List<PlanePoint> loop = [];
            int edge = first;
            while (nextEdge.Remove(edge, out int next))
            {
                loop.Add(Crossing(cover, edge));
                edge = next;
            }

            if (loop.Count > 0)
                loops.Add([.. loop]);
        }

        return [.. loops];
    }

    /// <summary>
    /// Going anticlockwise round a cell, a line starts on each edge that leaves the inside, and ends on the edge that
    /// last entered it.
    /// </summary>
    [MethodImpl(Simd.FullyOptimised)]
    private static Dictionary<int, int> Links(Cover cover)
    {
        Raster raster = cover.Raster;
        Dictionary<int, int> nextEdge = [];
        for (int cell = 0; cell < raster.Columns.Cells * raster.Rows.Cells; cell++)
        {
            (int row, int column) = Math.DivRem(cell, raster.Columns.Cells);
            ReadOnlySpan<int> nodes =
            [
                raster.Node(column, row),
                raster.Node(column + 1, row),
                raster.Node(column + 1, row + 1),
                raster.Node(column, row + 1),
            ];
            ReadOnlySpan<int> edges = [2 * nodes[0], (2 * nodes[1]) + 1, 2 * nodes[3], (2 * nodes[0]) + 1];
            for (int leaving = 0; leaving < Corners; leaving++)
            {
                if (!cover.IsInside(nodes[leaving]) || cover.IsInside(nodes[(leaving + 1) % Corners]))
                    continue;
                int entering = leaving;
                while (cover.IsInside(nodes[entering]))
                    entering = (entering + Corners - 1) % Corners;
                nextEdge[edges[leaving]] = edges[entering];
            }
        }

        return nextEdge;
    }

    private static PlanePoint Crossing(Cover cover, int edge)
    {
        Raster raster = cover.Raster;
        (int node, int up) = Math.DivRem(edge, 2);
        (int row, int column) = Math.DivRem(node, raster.Columns.Count);
        int right = 1 - up;
        double share = cover[node] / (cover[node] - cover[raster.Node(column + right, row + up)]);
        share = Math.Clamp(share, Clearance, 1 - Clearance);
        return new(raster.Columns.At(column + (share * right)), raster.Rows.At(row + (share * up)));
    }
}
