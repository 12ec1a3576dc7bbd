using System.Numerics;
using HeleShaw.Verification.Studies.Partitions;

namespace HeleShaw.Tests.Partitions;

internal sealed class VoronoiMeshTests
{
    private static readonly Grid Rectangle = new([18, 12], [1.5, 1]);

    [Test]
    public void TheCellsTileTheRectangleAndHoldTheirPoints([Values] MeshKind kind)
    {
        var mesh = VoronoiMesh.Draw(kind, Rectangle);

        Assert.That(mesh.ToPartition().Volumes.Sum(), Is.EqualTo(1.5).Within(1e-12));
        Assert.That(mesh.Cells.Select(cell => mesh.Locate(cell.Centroid)), Is.EqualTo(Enumerable.Range(0, 18 * 12)));
    }

    // Inside, in a corner, and within one cell.
    [TestCase(0.7, 0.45, 0.4, 1)]
    [TestCase(0, 0, 0.6, 0.25)]
    [TestCase(0.7, 0.45, 0.001, 1)]
    public void TheCellsShareOutADisc(double x, double y, double radius, double inside)
    {
        var cells = VoronoiMesh.Draw(MeshKind.Graded, Rectangle).Cells;

        double area = cells.Sum(cell => cell.Area * cell.ShareIn(new Complex(x, y), radius));

        Assert.That(area, Is.EqualTo(inside * Math.PI * radius * radius).Within(1e-12));
    }

    [Test]
    public void RelaxingEvensTheCells()
    {
        static double Spread(MeshKind kind)
        {
            var volumes = VoronoiMesh.Draw(kind, Rectangle).ToPartition().Volumes;
            return volumes.Max() / volumes.Min();
        }

        Assert.That(Spread(MeshKind.Relaxed), Is.LessThan(Spread(MeshKind.Random) / 4));
    }
}
