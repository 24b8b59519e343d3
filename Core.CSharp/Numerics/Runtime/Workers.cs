using System.Runtime.ExceptionServices;

namespace SpaceTimeDsl.Numerics;

/// <summary>
/// Runs independent tasks on a limited number of threads. Callers cut work into tasks by the data's size alone and
/// combine partial results in task order, which is why the thread count never changes a result.
/// </summary>
internal readonly struct Workers(int count, CancellationToken cancellation)
{
    public Workers(Execution execution)
        : this(execution.Threads, execution.Cancellation) { }

    public int Count => count;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The workers that each of several concurrent jobs may use.</summary>
    public Workers SharedAmong(int jobs) => new(Math.Max(1, count / jobs), cancellation);

    public static int Chunks(int length, int chunkLength) => (int)((length + (long)chunkLength - 1) / chunkLength);

    /// <summary>Calls body(start, end) on consecutive ranges that cover 0…length.</summary>
    public void ForRanges(int length, int chunkLength, Action<int, int> body) =>
        For(Chunks(length, chunkLength), (_, chunk) =>
            body(chunk * chunkLength, (int)Math.Min(length, (chunk + 1L) * chunkLength))
        );

    /// <summary>Calls body(worker, task) for every task. No two concurrent calls share a worker number.</summary>
    public void For(int tasks, Action<int, int> body)
    {
        CancellationToken token = cancellation;
        int threads = Math.Min(count, tasks),
            next = -1,
            firstFailedTask = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        Lock gate = new();

        void Work(int worker)
        {
            int task;
            while (
                failure is null && !token.IsCancellationRequested && (task = Interlocked.Increment(ref next)) < tasks
            )
            {
                try
                {
                    body(worker, task);
                }
                catch (Exception error)
                {
                    // The earliest task's error is the one that a single thread would have met.
                    lock (gate)
                    {
                        if (task < firstFailedTask)
                            (firstFailedTask, failure) = (task, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        if (threads <= 1)
            Work(0);
        else
            Parallel.For(0, threads, Work);
        token.ThrowIfCancellationRequested();
        failure?.Throw();
    }
}
