namespace HeleShaw.Verification.Properties.Dense;

/// <summary>
/// The plan γᵢⱼ = exp((uᵢ + vⱼ − cᵢⱼ − shift)/ε) that a potential v determines, with u in closed form and nothing
/// truncated.
/// </summary>
internal sealed class DensePlan
{
    public DensePlan(
        double[][] cost,
        double shift,
        double cellVolume,
        double epsilon,
        IReadOnlyList<double> source,
        double[] v
    )
    {
        int count = v.Length;
        double logVolume = Math.Log(cellVolume);
        Rows = new double[count][];
        First = new double[count];
        Second = new double[count];
        for (int i = 0; i < count; i++)
        {
            double[] row = Rows[i] = new double[count];
            if (source[i] == 0)
            {
                continue;
            }

            double logSum = Normalize(row, v, cost[i], epsilon);
            double u = ((epsilon * (Math.Log(source[i]) - logVolume - logSum)) + shift) / (1 + epsilon);
            double logFirst = Math.Log(source[i]) - u;
            First[i] = Math.Exp(logFirst);
            for (int j = 0; j < count; j++)
            {
                row[j] *= First[i];
                Second[j] += row[j];
                if (row[j] > 0)
                {
                    double logGamma = logFirst - logVolume + ((v[j] - cost[i][j]) / epsilon) - logSum;
                    Transport += cellVolume * row[j] * cost[i][j];
                    Entropy += cellVolume * row[j] * (logGamma - 1);
                }
            }
        }
    }

    /// <summary>w γ, by source cell.</summary>
    public double[][] Rows { get; }

    /// <summary>The marginal γ¹, which equals α e⁻ᵘ by the choice of u.</summary>
    public double[] First { get; }

    /// <summary>The marginal γ².</summary>
    public double[] Second { get; }

    /// <summary>Σ w² c γ, without the shift.</summary>
    public double Transport { get; }

    /// <summary>Σ w² γ (log γ − 1).</summary>
    public double Entropy { get; }

    /// <summary>Fills a row with exp((v − c)/ε) divided by its sum, and returns the sum's logarithm.</summary>
    private static double Normalize(double[] row, double[] v, double[] cost, double epsilon)
    {
        double top = double.NegativeInfinity;
        for (int j = 0; j < row.Length; j++)
        {
            top = Math.Max(top, v[j] - cost[j]);
        }

        double sum = 0;
        for (int j = 0; j < row.Length; j++)
        {
            sum += row[j] = Math.Exp((v[j] - cost[j] - top) / epsilon);
        }

        for (int j = 0; j < row.Length; j++)
        {
            row[j] /= sum;
        }

        return (top / epsilon) + Math.Log(sum);
    }
}
