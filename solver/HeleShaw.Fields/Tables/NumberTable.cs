using System.Collections;
using System.Runtime.InteropServices;
using HeleShaw.Fields.Lattices;

namespace HeleShaw.Fields.Tables;

/// <summary>The numbers of a text table, or a view of part of them, before it is known which are values.</summary>
internal sealed record NumberTable
{
    private readonly double[] numbers;
    private readonly BitArray bare;

    /// <param name="numbers">Row by row.</param>
    /// <param name="bare">Which of them were written in digits alone.</param>
    /// <param name="columns">The length of a row.</param>
    public NumberTable(double[] numbers, BitArray bare, int columns)
    {
        this.numbers = numbers;
        this.bare = bare;
        Rows = numbers.Length / columns;
        Columns = columns;
        RowStride = columns;
    }

    public int Rows { get; private init; }

    public int Columns { get; private init; }

    /// <summary>One for each column, or none if there is no header.</summary>
    public ImmutableArray<string> Names { get; init; } = [];

    /// <summary>The label in the first cell, which may be empty; null if that cell is a number.</summary>
    public string? Corner { get; init; }

    /// <summary>The line of the file that has the first row of numbers.</summary>
    public int FirstLine { get; init; }

    /// <summary>The first line among the rows that has only empty cells, and was passed over.</summary>
    public TableLine? EmptyRow { get; init; }

    public ImmutableArray<int> Shape => ShapeOf(Rows, Columns);

    public NumberTable WithoutTop => this with { Start = Start + RowStride, Rows = Rows - 1, Corner = null };

    public NumberTable WithoutLeft =>
        this with
        {
            Start = Start + ColumnStride,
            Columns = Columns - 1,
            Names = [.. Names.Skip(1)],
            Corner = null,
        };

    public NumberTable Transposed =>
        this with
        {
            Rows = Columns,
            Columns = Rows,
            RowStride = ColumnStride,
            ColumnStride = RowStride,
            Names = [],
        };

    private int Start { get; init; }

    private int RowStride { get; init; }

    private int ColumnStride { get; init; } = 1;

    public double this[int row, int column] => numbers[Position(row, column)];

    public static ImmutableArray<int> ShapeOf(int rows, int columns) =>
        rows == 1 || columns == 1 ? [rows * columns] : [rows, columns];

    public bool IsBare(int row, int column) => bare[Position(row, column)];

    /// <summary>Whether the first column counts up from 0 or 1, in digits alone.</summary>
    public bool LeftCounts() =>
        this[0, 0] is 0 or 1
        && Enumerable.Range(0, Rows).All(row => IsBare(row, 0) && this[row, 0] == this[0, 0] + row);

    public bool TopCounts() => Transposed.LeftCounts();

    public NumberTable Column(int column) => this with { Start = Position(0, column), Columns = 1, Names = [] };

    public Coordinates AsCoordinates(int column) => new(Rows, row => this[row, column]);

    /// <summary>All the numbers in view as values, with the row as x.</summary>
    public Field ToField()
    {
        bool whole = Rows * Columns == numbers.Length && ColumnStride == 1;
        double[] values = whole ? numbers : new double[Rows * Columns];
        for (int i = 0; !whole && i < values.Length; i++)
        {
            values[i] = this[i / Columns, i % Columns];
        }

        return new Field(Shape, ImmutableCollectionsMarshal.AsImmutableArray(values));
    }

    private int Position(int row, int column) => Start + (row * RowStride) + (column * ColumnStride);
}
