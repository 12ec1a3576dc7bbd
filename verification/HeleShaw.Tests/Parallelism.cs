// Fixtures share no state, so they run side by side. Those with slow tests let their tests do so too.
[assembly: Parallelizable(ParallelScope.Fixtures)]

namespace HeleShaw.Tests;

[SetUpFixture]
internal sealed class Parallelism
{
    // The tests fill every core, where the threads of the examples' libraries would only spin.
    [OneTimeSetUp]
    public void GiveEachProgramOneThread() => Environment.SetEnvironmentVariable("OMP_NUM_THREADS", "1");
}
