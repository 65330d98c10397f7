#include "twin.h"
#define STATES 48
#define BYTES (STATES / 8)
#define MOST 80
#define HAS(set, s) ((set).bits[(s) >> 3] & masks[(s) & 7])
typedef struct { byte bits[BYTES]; } states;
static const byte masks[] = {1, 2, 4, 8, 16, 32, 64, 128};
static const states none = {{0}};
static states moves[STATES][3], silent[STATES], accepting, found[MOST];
static integer next[MOST][3], count;
static word seed;

static word pick(word limit)
{
    seed = (seed * 13 + 7) % 2039;
    return seed % limit;
}
static void include(states *set, byte s) { set->bits[s >> 3] |= masks[s & 7]; }
static void unite(states *set, const states *other)
{
    byte i;
    for (i = 0; i < BYTES; i++) set->bits[i] |= other->bits[i];
}
static byte within(const states *set, const states *other)
{
    byte i;
    for (i = 0; i < BYTES; i++) if (set->bits[i] & ~other->bits[i]) return 0;
    return 1;
}
static byte meet(const states *set, const states *other)
{
    byte i;
    for (i = 0; i < BYTES; i++) if (set->bits[i] & other->bits[i]) return 1;
    return 0;
}
static void invent(void)
{
    byte s, c;
    accepting = none;
    for (s = 0; s < STATES; s++) {
        for (c = 0; c < 3; c++) {
            moves[s][c] = none;
            if (pick(5) < 2) include(&moves[s][c], pick(STATES));
        }
        silent[s] = none;
        if (pick(3) == 0) include(&silent[s], pick(STATES));
        if (s % 7 == 3) include(&accepting, s);
    }
    for (c = 0; c < 3; c++) { include(&moves[0][c], 0); include(&moves[0][c], c + 1); }
}
static void closure(states *group)
{
    byte s, grown;
    do {
        grown = 0;
        for (s = 0; s < STATES; s++)
            if (HAS(*group, s) && !within(&silent[s], group)) { unite(group, &silent[s]); grown = 1; }
    } while (grown);
}
static integer number(const states *group)
{
    integer i = 0;
    found[count] = *group;
    while (memcmp(&found[i], group, BYTES)) i++;
    if (i == count) count++;
    return i;
}
static void construct(void)
{
    integer done;
    byte s, c;
    static states reached;
    found[0] = none;
    include(&found[0], 0);
    closure(&found[0]);
    count = 1;
    for (done = 0; done < count; done++)
        for (c = 0; c < 3; c++) {
            const states *from = &found[done];
            reached = none;
            for (s = 0; s < STATES; s++) if (HAS(*from, s)) unite(&reached, &moves[s][c]);
            closure(&reached);
            next[done][c] = number(&reached);
        }
}
static integer matches(integer length)
{
    integer at = 0, hits = 0;
    while (length--) {
        at = next[at][pick(3)];
        if (meet(&found[at], &accepting)) hits++;
    }
    return hits;
}
int main(void)
{
    seed = 5;
    invent();
    construct();
    report(count);
    report(matches(200));
    return 0;
}
