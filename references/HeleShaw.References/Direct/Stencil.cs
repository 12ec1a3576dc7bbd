using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HeleShaw.References.Direct;

/// <summary>Sums over the faces of the finest grid. In a local, its fields stay in registers.</summary>
internal readonly struct Stencil
{
    private readonly float[] first;
    private readonly float[] second;
    private readonly float[] third;
    private readonly int firstStride;
    private readonly int secondStride;
    private readonly int thirdStride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Stencil(Laplacian matrix)
    {
        (first, firstStride) = matrix.Axis(0);
        (second, secondStride) = matrix.Axis(1);
        (third, thirdStride) = matrix.Axis(2);
    }

    /// <summary>Σ cᵢⱼ xⱼ for four nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> SumAround(int i, double[] x) =>
        Along(first, firstStride, i, x) + Along(second, secondStride, i, x) + Along(third, thirdStride, i, x);

    /// <summary>Σ cᵢⱼ for eight nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> OpenFaces(int i) =>
        Along(first, firstStride, i) + Along(second, secondStride, i) + Along(third, thirdStride, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Along(float[] faces, int stride, int i, double[] x) =>
        stride > 0 ? (faces.WideAt(i) * x.At(i + stride)) + (faces.WideAt(i - stride) * x.At(i - stride)) : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Along(float[] faces, int stride, int i) =>
        stride > 0 ? faces.At(i) + faces.At(i - stride) : default;
}
