// Fixtures share no state, so they run side by side. Those with slow tests let their tests do so too.
[assembly: Parallelizable(ParallelScope.Fixtures)]
