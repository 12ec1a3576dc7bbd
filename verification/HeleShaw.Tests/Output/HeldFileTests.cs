using HeleShaw.Scenarios.Output;

namespace HeleShaw.Tests.Output;

internal sealed class HeldFileTests
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int DiskFull = unchecked((int)0x80070070);

    [TestCase(SharingViolation, 3, 70, false)]
    [TestCase(SharingViolation, int.MaxValue, 5110, true)]
    [TestCase(DiskFull, 1, 0, true)]
    public void OnlyAHeldFileIsWaitedForAndNotForEver(int code, int failures, int milliseconds, bool throws)
    {
        int waited = 0;
        void Act()
        {
            if (failures-- > 0)
            {
                throw new IOException("refused", code);
            }
        }

        Assert.That(
            () => HeldFile.Retry(Act, pause => waited += pause),
            throws ? Throws.TypeOf<IOException>() : Throws.Nothing
        );
        Assert.That(waited, Is.EqualTo(milliseconds));
    }

    [Test]
    [Platform("Win")]
    public void AFileIsReplacedOnceItsReaderLetsGo()
    {
        using var folder = new TempFolder();
        using var reader = File.OpenRead(folder.Write("held", "old"));
        using var timer = new Timer(_ => reader.Dispose(), null, 200, Timeout.Infinite);

        AtomicFile.WriteText(folder.PathOf("held"), "new");

        Assert.That(folder.Read("held"), Is.EqualTo("new"));
    }
}
