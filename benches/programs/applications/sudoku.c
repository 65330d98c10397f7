#include "twin.h"
static byte grid[9][9];
static word rows[9], columns[9], boxes[9];
static integer guesses;

static byte box(byte row, byte column) { return row / 3 * 3 + column / 3; }
static void place(byte row, byte column, byte d)
{
    word bit = 1 << d;
    grid[row][column] = d;
    rows[row] |= bit;
    columns[column] |= bit;
    boxes[box(row, column)] |= bit;
}
static void lift(byte row, byte column, byte d)
{
    word others = ~(1 << d);
    grid[row][column] = 0;
    rows[row] &= others;
    columns[column] &= others;
    boxes[box(row, column)] &= others;
}
static byte size(word group)
{
    byte d, count = 0;
    for (d = 1; d <= 9; d++) if (group & 1 << d) count++;
    return count;
}
#pragma static-locals (push, off)
static byte solve(void)
{
    byte row, column, best_row = 0, best_column = 0, fewest = 10, count, d, solved;
    word open, best = 0;
    for (row = 0; row < 9; row++)
        for (column = 0; column < 9; column++)
            if (!grid[row][column] && fewest > 1) {
                open = 0x3FE & ~(rows[row] | columns[column] | boxes[box(row, column)]);
                count = size(open);
                if (count < fewest) { fewest = count; best = open; best_row = row; best_column = column; }
            }
    solved = fewest == 10;
    for (d = 1; !solved && d <= 9; d++)
        if (best & 1 << d) {
            guesses++;
            place(best_row, best_column, d);
            solved = solve();
            if (!solved) lift(best_row, best_column, d);
        }
    return solved;
}
#pragma static-locals (pop)
static void setup(void)
{
    static const char puzzle[] =
        "...1.2.67.6489.123.1.....48..1.............52.562.....9....1..4......3.6.7.9...1.";
    byte i;
    for (i = 0; i < 9; i++) rows[i] = columns[i] = boxes[i] = 0;
    for (i = 0; i < 81; i++)
        if (puzzle[i] == '.') grid[i / 9][i % 9] = 0;
        else place(i / 9, i % 9, puzzle[i] - '0');
}
int main(void)
{
    byte row, column;
    setup();
    guesses = 0;
    if (solve())
        for (row = 0; row < 9; row++) {
            for (column = 0; column < 9; column++) PUT('0' + grid[row][column]);
            PUT('\n');
        }
    report(guesses);
    return 0;
}
