using HeleShaw.Fields;
using HeleShaw.Fields.Reading;

namespace HeleShaw.Tests.Input;

/// <summary>Which variable is the field, which index is which axis, and which frame is the state.</summary>
internal sealed class VariableMeaningTests
{
    private const string Script = """
        import scipy.io
        line = 2 * t[:, None] * x
        scipy.io.savemat("ok-interval-ode45.mat", dict(t=t, y=line, y0=line[0], x=x, tspan=[0, 1]))
        scipy.io.savemat("interval-rival.mat", dict(t=t, y=0 * line, u=x))
        scipy.io.savemat("interval-x.mat", dict(t=t, x=line))
        scipy.io.savemat("start.mat", dict(y0=rho, t=t, y=stack.reshape(5, -1)))
        scipy.io.savemat("few.mat", dict(t=np.arange(11), rho=stack.transpose(1, 2, 0), X=X.T, Y=Y.T))
        scipy.io.savemat("few-cells.mat", dict(t=t, rho=np.array([rho, rho, None], object)[:2]))
        scipy.io.savemat("interval-either.mat", dict(t=np.arange(8) / 8, y=np.arange(8)[:, None] / 4 * x))
        open("interval-x.txt", "w").write("# name: x\n# type: double_range\n# base, limit, increment\n0.0625 1 0.125\n")
        np.savetxt("interval-t.csv", np.c_[0 * x + .5, x], header="t x")
        np.savez("only-start", rho0=rho)
        np.savez("only-x", X=X.T)
        np.savez("ok-named-x", x=rho)
        np.savez("ok-text-time", rho=rho, time=["noon", "night"])
        np.savez("text-time", rho=rho, t="noon")
        np.savez("stack", rho=stack[:3], dt=0.25)
        np.save("stack.npy", stack[:3])
        np.save("from-start.npy", stack[2:].transpose(1, 2, 0))
        A, B = np.meshgrid(y * 2, y * 2)
        np.save("square-cube.npy", [0 * A, 0 * A, 0 * A, A + 2 * B])
        np.savez("square-corners", rho=(A + 2 * B).T, x=np.linspace(0, 1, 4), y=np.linspace(0, 1, 4))
        np.savez("square-vectors", rho=A + 2 * B, x=2 * y, y=2 * y)
        def around(low, high): return np.meshgrid(*[(np.arange(-low, n + high) + .5) / 8 for n in (8, 4)])
        G, H = around(1, 1)
        np.savetxt("ok-ghosts.csv", np.c_[G.ravel(), H.ravel(), (G + 2 * H).ravel()], header="x y rho")
        G, H = around(0, 2)
        np.savez("one-sided", rho=G + 2 * H, X=G, Y=H)
        np.savetxt("interval-x.csv", x, header="x", comments="")
        np.savetxt("margins.csv", np.c_[y, rho.T])
        """;

    private TempFolder folder = null!;

    private static FieldRequest InOrder(string axes) => Ramp.Density with { Axes = AxisOrder.Parse(axes) };

    [OneTimeSetUp]
    public void Write()
    {
        folder = new TempFolder();
        Python.Run("scipy", folder.Path, WorkspaceFileTests.Grids + Script);
    }

    [OneTimeTearDown]
    public void Remove() => folder.Dispose();

    [Test]
    public void WhatIsPlainIsReadWithoutAWarning() => Ramp.AssertAllOk(folder, 4);

    [Test]
    public void AStartOrACoordinateIsNoDensityUnlessItIsNamed()
    {
        Ramp.AssertRefused(
            folder,
            ("start.mat", "no array is plainly the density: the file has \"y0\", \"t\", \"y\""),
            ("only-start.npz", "no array is plainly"),
            ("only-x.npz", "no array is plainly"),
            ("interval-x.mat", "no array is plainly"),
            ("interval-x.txt", "no array is plainly"),
            ("interval-t.csv", "no column is plainly"),
            ("interval-x.csv", "no column is plainly")
        );
        Ramp.AssertDensity(folder.PathOf("only-start.npz"), Ramp.Density with { Time = 0 });
        Ramp.AssertDensity(folder.PathOf("start.mat"), Ramp.Density with { Array = "y0" }, "do not fit");
        Ramp.AssertDensity(folder.PathOf("interval-x.mat"), Ramp.Density with { Array = "x" });
        Ramp.AssertDensity(folder.PathOf("interval-x.csv"), Ramp.Density with { Array = "x" });
        Ramp.AssertDensity(folder.PathOf("interval-rival.mat"), warning: "both \"u\" and \"y\"");
    }

    [Test]
    public void RsNameForAnyVectorIsNoCoordinate()
    {
        string path = folder.Write("r.csv", "\"x\"\n0.5\n0.25\n0\n0.125\n");
        Assert.That(CellAverages.Read(path, Sources.Box(4), Sources.Answer), Is.EqualTo([0.5, 0.25, 0, 0.125]));
    }

    [Test]
    public void FramesWithoutTimesGiveTheirEndsWithAWarning()
    {
        Ramp.AssertDensity(folder.PathOf("stack.npy"), warning: "3 frames with no times, and the last");
        Ramp.AssertDensity(folder.PathOf("from-start.npy"), Ramp.Density with { Time = 0 }, "and the first");
        Ramp.AssertDensity(folder.PathOf("square-cube.npy"), InOrder("tyx"), "and the last");
        Ramp.AssertDensity(folder.PathOf("stack.npz"), InOrder("txy"), "and the last");
        Ramp.AssertRefused(
            folder,
            ("square-cube.npy", "either end"),
            ("stack.npz", "beside a vector t"),
            ("few-cells.mat", "has 2 members"),
            ("few.mat", "\"t\" has 11 times, but \"rho\" has 5 frames")
        );
    }

    [Test]
    public void WhatIsDoubtfulIsSaid()
    {
        Ramp.AssertDensity(folder.PathOf("interval-either.mat"), warning: "its first index was taken");
        Ramp.AssertDensity(folder.PathOf("text-time.npz"), warning: "passed over \"t\"");
        Ramp.AssertDensity(folder.PathOf("square-corners.npz"), warning: "not the centres");
        Ramp.AssertRefused(folder.PathOf("one-sided.npz"), "mesh");
    }

    [Test]
    public void TheUsersOrderCountsOnlyWhereTheFileDoesNotSay()
    {
        Ramp.AssertDensity(folder.PathOf("square-vectors.npz"), InOrder("zyx"));
        Ramp.AssertDensity(folder.PathOf("margins.csv"), InOrder("Y, X"));
        Ramp.AssertDensity(folder.PathOf("ok-ghosts.csv"), InOrder("yx"));
        Ramp.AssertRefused(folder.PathOf("ok-named-x.npz"), "once the order yx is applied", InOrder("yx"));
        Ramp.AssertRefused(folder.PathOf("ok-named-x.npz"), "but the domain is 2-D", InOrder("x"));
    }

    [Test]
    public void AnOrderNamesEachAxisOnce([Values("", "y", "xx", "xz", "xty", "txyt", "ij")] string text) =>
        Assert.That(AxisOrder.Parse(text), Is.Null);

    [Test]
    public void EachFileOfADistanceMayHaveItsOwnOrder()
    {
        folder.Write("a.csv", "1,0,0\n0,0.5,0\n");
        folder.Write("b.csv", "1,0\n0,0.5\n0,0\n");
        ToolResult result = Tool.Run(folder.Path, "distance", "a.csv", "b.csv", "--size", "3,2", "--axes", "yx,xy");
        Assert.That(result.Output, Does.Contain("from 0 to 0"), result.ToString());
    }
}
