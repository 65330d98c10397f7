/* What the C twins share: the simulator's console, and the writing of numbers. */
#include <string.h>

typedef unsigned char byte;
typedef unsigned short word;
typedef short integer;

#ifdef __CC65__
#define CONSOLE (*(volatile byte *)0xFF00)
#else
#define CONSOLE (*(volatile byte *)-256L)
#endif
#define PUT(c) (CONSOLE = (c))
/* Gives 0 at the end of the input. */
#define GET() CONSOLE

static void put_text(const char *text)
{
    while (*text) PUT(*text++);
}

static void put_field(integer number, byte width)
{
    byte digits[6], count = 0;
    word rest = number < 0 ? -number : number;
    do digits[count++] = '0' + rest % 10; while (rest /= 10);
    if (number < 0) digits[count++] = '-';
    for (; width > count; width--) PUT(' ');
    while (count) PUT(digits[--count]);
}

static void report(word number)
{
    byte digits[5], count = 0;
    do digits[count++] = '0' + number % 10; while (number /= 10);
    while (count) PUT(digits[--count]);
    PUT('\n');
}

static void report_long(unsigned long number)
{
    byte digits[10], count = 0;
    do digits[count++] = '0' + number % 10; while (number /= 10);
    while (count) PUT(digits[--count]);
    PUT('\n');
}
