#include "twin.h"
#define TOWNS 120
#define FAR 30000
typedef struct road { byte destination; integer miles; struct road *next; } road;
typedef struct { byte place; integer miles; } visit;
static road *roads[TOWNS];
static integer distance[TOWNS], waiting;
static visit queue[501];
static word seed;

/* The roads come from a pool with a free list, which is quicker than any malloc. */
static road pool[3 * TOWNS], *unused, *freed;

static word pick(word limit)
{
    seed = (seed * 13 + 7) % 2039;
    return seed % limit;
}
static void connect(byte origin, byte target, integer length)
{
    road *added = freed;
    if (added) freed = added->next; else added = unused++;
    added->destination = target;
    added->miles = length;
    added->next = roads[origin];
    roads[origin] = added;
}
static void build(void)
{
    byte here, there, i;
    for (here = 0; here < TOWNS; here++) {
        roads[here] = 0;
        connect(here, (here + 1) % TOWNS, 90);
        for (i = 0; i < 2; i++) {
            there = pick(TOWNS);
            connect(here, there, pick(64) + 1);
        }
    }
}
static void demolish(void)
{
    byte here;
    road *gone;
    for (here = 0; here < TOWNS; here++)
        while ((gone = roads[here]) != 0) {
            roads[here] = gone->next;
            gone->next = freed;
            freed = gone;
        }
}
static void push(byte place, integer miles)
{
    word at = ++waiting;
    while (at > 1 && queue[at / 2].miles > miles) { queue[at] = queue[at / 2]; at /= 2; }
    queue[at].place = place;
    queue[at].miles = miles;
}
static void pop(visit *nearest)
{
    integer at = 1, child = 2;
    visit moved;
    *nearest = queue[1];
    moved = queue[waiting--];
    while (child <= waiting) {
        if (child < waiting && queue[child + 1].miles < queue[child].miles) child++;
        if (queue[child].miles >= moved.miles) break;
        queue[at] = queue[child];
        at = child;
        child = 2 * at;
    }
    queue[at] = moved;
}
static integer farthest(byte start)
{
    byte here;
    visit current;
    road *way;
    integer longest = 0, miles;
    for (here = 0; here < TOWNS; here++) distance[here] = FAR;
    distance[start] = 0;
    waiting = 0;
    push(start, 0);
    while (waiting > 0) {
        pop(&current);
        if (current.miles != distance[current.place]) continue;
        longest = current.miles;
        for (way = roads[current.place]; way; way = way->next) {
            miles = current.miles + way->miles;
            if (miles < distance[way->destination]) {
                distance[way->destination] = miles;
                push(way->destination, miles);
            }
        }
    }
    return longest;
}
int main(void)
{
    integer round, total = 0;
    seed = 11;
    unused = pool;
    freed = 0;
    for (round = 0; round < 2; round++) {
        build();
        total += farthest(0);
        total += farthest(39);
        total += farthest(79);
        demolish();
    }
    report(total);
    return 0;
}
