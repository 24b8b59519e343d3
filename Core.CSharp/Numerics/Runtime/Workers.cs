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

    /// <summary>How many chunks cover a length: the quotient, rounded up.</summary>
    public static int Chunks(int length, int chunkLength) => (int)((length + (long)chunkLength - 1) / chunkLength);

    /// <summary>Calls body(start, end) on consecutive ranges that cover 0…length.</summary>
    public void ForRanges(int length, int chunkLength, Action<int, int> body) =>
        For(Chunks(length, chunkLength), (_, chunk) =>
        {
            int end = (int)Math.Min(length, (chunk + 1L) * chunkLength);
            body(chunk * chunkLength, end);
        });

    /// <summary>Calls body(worker, task) for every task. No two concurrent calls share a worker number.</summary>
    public void For(int tasks, Action<int, int> body)
    {
        var queue = new TaskQueue(tasks, body, cancellation);
        int threads = Math.Min(count, tasks);
        if (threads <= 1)
            queue.Work(0);
        else
            Parallel.For(0, threads, queue.Work);
        cancellation.ThrowIfCancellationRequested();
        queue.Failure?.Throw();
    }

    /// <summary>Hands out tasks in order, until they run out, one fails, or the job is cancelled.</summary>
    private sealed class TaskQueue(int tasks, Action<int, int> body, CancellationToken cancellation)
    {
        private readonly Lock gate = new();
        private int lastTaken = -1;
        private int earliestFailed = int.MaxValue;

        /// <summary>The error of the earliest task that failed: the one that a single thread would have met.</summary>
        public ExceptionDispatchInfo? Failure { get; private set; }

        public void Work(int worker)
        {
            while (Failure is null && !cancellation.IsCancellationRequested)
            {
                int task = Interlocked.Increment(ref lastTaken);
                if (task >= tasks)
                    return;
                try
                {
                    body(worker, task);
                }
                catch (Exception error)
                {
                    NoteFailure(task, error);
                }
            }
        }

        private void NoteFailure(int task, Exception error)
        {
            lock (gate)
            {
                if (task > earliestFailed)
                    return;
                earliestFailed = task;
                Failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }
}
