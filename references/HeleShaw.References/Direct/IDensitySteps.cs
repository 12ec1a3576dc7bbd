namespace HeleShaw.References.Direct;

/// <summary>A method that takes the density through time, at second order. Fields are on the nodes.</summary>
internal interface IDensitySteps
{
    /// <summary>The operator, which tells the open faces.</summary>
    Laplacian Faces { get; }

    /// <summary>The point of a step, from 0 to 1, at which it needs the nutrient.</summary>
    double Lead { get; }

    /// <summary>The sources of mass so far, as sums over the cells. It is kept only with a drift or an open wall.</summary>
    MassBalance Balance { get; }

    /// <summary>The share of the time that has passed after a share of the steps, if their number is given.</summary>
    double Schedule(double share);

    /// <summary>Takes a step, given c at the <see cref="Lead"/>, or an empty field if there is none.</summary>
    void Step(TimeStep step, double[] nutrient);

    /// <summary>Adds its state to a backup.</summary>
    void Save(Backup backup);

    /// <summary>ρ now, valid until the next step.</summary>
    double[] Density();

    /// <summary>About the highest pressure of the last step.</summary>
    double HighestPressure();

    /// <summary>p now, after which no step may be taken.</summary>
    double[] Pressure(double time, double[] nutrient);
}
