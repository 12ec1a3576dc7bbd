namespace HeleShaw.Results.Flows;

/// <summary>A level set of a picture, by marching squares between the centres of its open pixels.</summary>
internal static class Contour
{
    /// <summary>
    /// The curves in the domain's coordinates, each ended by a NaN. One that is closed repeats its start.
    /// </summary>
    public static Series Of(string label, View view, double[] pixels, double level)
    {
        Dictionary<Crossing, Crossing> next = Links(view, pixels, level);
        List<double> x = [];
        List<double> y = [];
        void Add(Crossing crossing)
        {
            double share = (pixels[crossing.Above] - level) / (pixels[crossing.Above] - pixels[crossing.Below]);
            (int i, int j) = Math.DivRem(crossing.Above, view.Height);
            (int k, int l) = Math.DivRem(crossing.Below, view.Height);
            x.Add(view.Left + ((double.Lerp(i, k, share) + 0.5) * view.SizeX / view.Width));
            y.Add(view.Bottom + ((double.Lerp(j, l, share) + 0.5) * view.SizeY / view.Height));
        }

        // Curves that end at a wall come first, so that each is followed from its beginning.
        Crossing[] starts = [.. next.Keys.Except(next.Values), .. next.Keys];
        foreach (Crossing start in starts.Where(next.ContainsKey))
        {
            Add(start);
            for (Crossing at = start; next.Remove(at, out at); )
            {
                Add(at);
            }

            x.Add(double.NaN);
            y.Add(double.NaN);
        }

        return new Series(label, x, y);
    }

    // Going around a square, each side that leaves the set is joined to the next that enters it. Neighbours go along
    // their common side in opposite ways, so the links make chains.
    private static Dictionary<Crossing, Crossing> Links(View view, double[] pixels, double level)
    {
        var next = new Dictionary<Crossing, Crossing>();
        int[] offsets = [0, view.Height, view.Height + 1, 1];
        for (int first = 0; first < pixels.Length - view.Height; first++)
        {
            int Corner(int side) => first + offsets[side % 4];
            bool Above(int side) => pixels[Corner(side)] > level;
            if ((first + 1) % view.Height == 0 || offsets.Any(offset => view.Blocked[first + offset]))
            {
                continue;
            }

            for (int side = 0; side < 4; side++)
            {
                if (Above(side) && !Above(side + 1))
                {
                    int entry = Enumerable.Range(side + 1, 3).First(other => Above(other + 1));
                    next[new(Corner(side), Corner(side + 1))] = new(Corner(entry + 1), Corner(entry));
                }
            }
        }

        return next;
    }

    /// <summary>Two neighbouring pixels, on either side of the level.</summary>
    private readonly record struct Crossing(int Above, int Below);
}
