namespace HeleShaw.Solver.Distance;

internal sealed partial class ForestBalancer
{
    /// <summary>A node. Parent and Root are positions in the list of entries.</summary>
    private struct Entry
    {
        /// <summary>The marginal before the shift, negated for a target.</summary>
        public double Weight;

        /// <summary>What the node's subtree has left to send.</summary>
        public double Excess;
        public int Node;
        public int Parent;
        public int Root;
        public bool Blocked;

        /// <summary>Whether the node's final shift lies above that of its present piece.</summary>
        public bool Rises;
    }

    /// <summary>
    /// A connected part of a tree. Growth is e^Shift and Decay its inverse; both are 0 for a lone node.
    /// </summary>
    private struct Piece
    {
        public double Sent;
        public double Received;
        public double Growth;
        public double Decay;
        public double Shift;
        public int Heaviest;
        public bool SourceBlocked;
        public bool TargetBlocked;
    }
}
