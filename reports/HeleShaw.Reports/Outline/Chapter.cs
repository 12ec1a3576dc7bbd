namespace HeleShaw.Reports.Outline;

/// <summary>One chapter of a report: what was found, figures that show it, and the checks as evidence.</summary>
/// <param name="Anchor">Its id in the page.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Introduction">What its checks do.</param>
/// <param name="Finding">What they found in this run.</param>
/// <param name="Exhibits">Figures from those checks.</param>
/// <param name="Bars">A figure made of their numbers, if it has one.</param>
/// <param name="Parts">The checks that ran, by subject.</param>
internal sealed record Chapter(
    string Anchor,
    string Title,
    string Introduction,
    string Finding,
    IReadOnlyList<Exhibit> Exhibits,
    Bars? Bars,
    IReadOnlyList<Part> Parts
)
{
    public IEnumerable<CheckResult> Checks => Parts.SelectMany(part => part.Checks);
}

/// <summary>Checks that are folded together.</summary>
internal sealed record Part(string Title, IReadOnlyList<CheckResult> Checks);

/// <summary>A figure that is shown outside the check that it is from.</summary>
internal sealed record Exhibit(Figure Figure, CheckResult Check)
{
    /// <summary>The check's title, after the number of the paper's figure if it repeats one.</summary>
    public string Name =>
        Check.Id.StartsWith("study/paper/", StringComparison.Ordinal)
        && !Check.Title.Contains(':')
        && Check.Source.Split(", ") is [_, var figure]
            ? $"{figure}: {Check.Title}"
            : Check.Title;
}

/// <summary>One number for each of some checks. A bar of the length <paramref name="Full"/> fills its row.</summary>
internal sealed record Bars(string Title, string Caption, double Full, IReadOnlyList<Bar> Rows);

internal sealed record Bar(CheckResult Check, double Length, string Label);
