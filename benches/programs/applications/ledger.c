#include "twin.h"
#define NAME 10
#define MOST 20
typedef struct { char title[NAME]; integer entries, balance; } account;
static account accounts[MOST];
static integer known;
static char title[NAME], ahead;

static integer read_number(void)
{
    integer value = 0;
    byte negative;
    while (ahead == ' ' || ahead == '\n') ahead = GET();
    negative = ahead == '-';
    if (negative || ahead == '+') ahead = GET();
    while (ahead >= '0' && ahead <= '9') { value = value * 10 + (ahead - '0'); ahead = GET(); }
    return negative ? -value : value;
}
static void read_name(void)
{
    byte i;
    while (ahead == ' ') ahead = GET();
    for (i = 0; i < NAME; i++) {
        title[i] = ahead;
        if (ahead != ' ') ahead = GET();
    }
}
static void put_name(const char *name)
{
    byte i;
    for (i = 0; i < NAME; i++) PUT(name[i]);
}
static account *find(void)
{
    account *it = accounts, *spare = accounts + known;
    memcpy(spare->title, title, NAME);
    while (memcmp(it->title, title, NAME)) it++;
    if (it == spare) { known++; it->entries = 0; it->balance = 0; }
    return it;
}
int main(void)
{
    integer day, quantity, price, i;
    account *it;
    known = 0;
    for (ahead = GET(); ahead; ahead = GET()) {
        day = read_number();
        read_name();
        quantity = read_number();
        price = read_number();
        while (ahead != '\n') ahead = GET();
        it = find();
        it->entries++;
        it->balance += quantity * price;
        put_field(day, 3); PUT(' '); put_name(title); put_field(quantity, 5); put_text(" at");
        put_field(price, 4); put_field(quantity * price, 7); put_field(it->balance, 7); PUT('\n');
    }
    for (i = 0, it = accounts; i < known; i++, it++) {
        put_name(it->title); put_field(it->entries, 4); put_text(" entries, balance");
        put_field(it->balance, 7); PUT('\n');
    }
    return 0;
}
