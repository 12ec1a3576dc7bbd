using HeleShaw.References.Flows;
using HeleShaw.References.Laws;
using static HeleShaw.Benchmarks.ModelWorkloads;

namespace HeleShaw.Tests.References;

/// <summary>
/// A law that hides its use of the time is evaluated once and kept, so the steps go on with a stale value. The
/// certificates ask the law again, and must notice. The same law passes if it declares the time.
/// </summary>
internal sealed class TransportCertificateTests
{
    [Test]
    public void AStaleVelocityAlongOneAxisFailsItsCertificate([Values(0, 1, 2)] int axis, [Values] bool soft) =>
        AssertCaught("The drift", soft, (model, law) =>
            model with
            {
                Drift = new DriftLaw.Velocity([
                    .. Enumerable.Range(0, 3).Select(a => a == axis ? law : Law.Constant(0.5)),
                ]),
            }
        );

    [Test]
    public void AStaleValueOnOneWallFailsItsCertificate(
        [Values("xmin", "ymax", "zmin")] string side,
        [Values] bool soft
    ) =>
        AssertCaught(soft ? "the finite volumes" : "the direct solution", soft, (model, law) =>
            model with
            {
                Boundary = Boundary.Closed.With(side, law),
            }
        );

    [Test]
    public void AStaleNutrientOnOneWallFailsItsCertificate() =>
        AssertCaught("The nutrient", soft: false, (model, law) =>
            model with
            {
                Nutrient = new(1, Law.Constant(0), Steady: false) { Boundary = Boundary.Closed.With("zmax", law) },
            }
        );

    private static void AssertCaught(string name, bool soft, Func<Equations, Law, Equations> plant)
    {
        var model = new Equations(Law.Constant(1), 1, soft ? new PowerLaw(1, 2) : null);
        FlowEnd Solve(Inputs declared) =>
            new ModelFlow(
                plant(model, new Law((in Local at) => 0.5 + (1e-3 * at.T), declared)),
                Ball(3, 6, 0.6)
            ).InSteps(0.05, 4);

        Assert.That(() => Solve(Inputs.Time), Throws.Nothing);
        Assert.That(
            () => Solve(Inputs.None),
            Throws.TypeOf<ArithmeticException>().With.Message.Contains($"{name} failed its certificate")
        );
    }
}
