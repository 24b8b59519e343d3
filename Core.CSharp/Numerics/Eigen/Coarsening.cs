namespace SpaceTimeDsl.Numerics;

/// <summary>A matrix of the multigrid hierarchy, with the step to the next one unless it is the coarsest.</summary>
internal sealed record MultigridLevel(SparseRows Matrix, Halo Halo, Coarsening? Coarsening);

/// <summary>
/// The step from one multigrid level to the next, whose states are the groups of this one. Each rank groups its own
/// states, and holds the coarser level's rows for them; or, if that level is small, all of its rows.
/// </summary>
/// <param name="Groups">This rank's groups.</param>
/// <param name="Coarser">The next level.</param>
/// <param name="Visits">How often a cycle visits it: 1 for a V-cycle, 2 for a W-cycle.</param>
/// <param name="GroupsInCopy">If every rank has all of the next level, which of its rows are whose groups.</param>
internal sealed unsafe record Coarsening(Aggregation Groups, MultigridLevel Coarser, int Visits, RowShare? GroupsInCopy)
{
    /// <summary>A level with no more nonzeros is copied to every rank, since messages would cost more.</summary>
    private const long SmallLevel = 50_000;

    /// <summary>A second visit is affordable only to a level with this many times fewer nonzeros.</summary>
    private const int ShrinkageForSecondVisit = 3;

    /// <summary>Groups never span ranks, so once most links do, more than this share of the states is left.</summary>
    private const double StalledShare = 0.75;

    /// <summary>The row of the next level, among those held here, that stands for the first of the groups.</summary>
    public int FirstGroup => GroupsInCopy?.First ?? 0;

    /// <summary>Lumps a matrix again and again, and returns the finest level.</summary>
    public static MultigridLevel Hierarchy(DistributedMatrix matrix, Workers workers, NativeArena arena)
    {
        // No rank takes a copy of a level that is larger than its part of the finest.
        double largestCopy = (double)matrix.Nonzeros / matrix.Halo.Share.Team.Size;
        return new Builder(largestCopy, workers, arena).Level(matrix.Rows, matrix.Halo, matrix.Weights);
    }

    /// <summary>Completes a vector of the next level, in which each rank has filled the rows of its groups.</summary>
    public void Complete<T>(T* coarseVector)
        where T : unmanaged => GroupsInCopy?.Complete(coarseVector);

    private sealed class Builder(double largestCopy, Workers workers, NativeArena arena)
    {
        public MultigridLevel Level(SparseRows matrix, Halo halo, double[] weights) =>
            new(matrix, halo, Coarsen(matrix, halo, weights));

        private Coarsening? Coarsen(SparseRows matrix, Halo halo, double[] weights)
        {
            Team team = halo.Share.Team;
            var groups = Aggregation.Of(matrix, weights, workers.Cancellation);
            var share = RowShare.Of(team, groups.Count);
            if (share.Total <= 1)
                return null;

            SparseRows lumped = Lump(matrix, halo, groups, share);
            double nonzeros = team.Sum(matrix.CountNonzeros());
            double coarseNonzeros = team.Sum(lumped.CountNonzeros());
            int visits = ShrinkageForSecondVisit * coarseNonzeros < nonzeros ? 2 : 1;

            bool isSmall = !team.IsAlone && coarseNonzeros <= SmallLevel;
            bool isStalled = !team.IsAlone && share.Total > StalledShare * halo.Share.Total;
            if (isSmall || (isStalled && coarseNonzeros <= largestCopy))
            {
                SparseRows whole = Joined(lumped, team);
                var noGhosts = Halo.Attach(whole, RowShare.Even(Team.Alone, share.Total), workers);
                return new(groups, Level(whole, noGhosts, team.Joined(groups.Weights)), visits, share);
            }

            if (isStalled)
                return null;
            var coarseHalo = Halo.Attach(lumped, share, workers);
            return new(groups, Level(lumped, coarseHalo, groups.Weights), visits, GroupsInCopy: null);
        }

        /// <summary>This rank's block of the lumped matrix, whose rows are shared out as the groups are.</summary>
        private SparseRows Lump(SparseRows matrix, Halo halo, Aggregation groups, RowShare share)
        {
            using var scratch = new NativeArena(arena.Budget);
            int* lumpedColumns = scratch.Allocate<int>(halo.Length);
            int firstGroup = share.First;
            for (int row = 0; row < matrix.Count; row++)
            {
                int group = groups.GroupOf[row];
                lumpedColumns[row] = group == Aggregation.None ? Aggregation.None : firstGroup + group;
            }

            halo.Fill(lumpedColumns, new NativeBuffer<int>(scratch));
            double expectedNonzeros = (double)matrix.CountNonzeros() * share.Total / halo.Share.Total;
            var lumped = new SparseRows(share.Rows, share.Total, expectedNonzeros, workers.Count, arena);
            groups.Lump(matrix, lumpedColumns, lumped, workers, scratch);
            return lumped;
        }

        /// <summary>Every rank's block together.</summary>
        private SparseRows Joined(SparseRows block, Team team)
        {
            List<Entry> ownEntries = [];
            for (int row = 0; row < block.Count; row++)
                ownEntries.AddRange(block[row]);
            int[] lengths = team.Joined(new Span<int>(block.Lengths, block.Count).ToArray());
            Entry[] entries = team.Joined(ownEntries.ToArray());

            var whole = new SparseRows(block.Columns, entries.Length, writers: 1, arena);
            var writer = new SlabWriter(whole.Pool);
            int start = 0;
            for (int row = 0; row < whole.Count; row++)
            {
                whole.Append(row, entries.AsSpan(start, lengths[row]), writer);
                start += lengths[row];
            }

            return whole;
        }
    }
}
