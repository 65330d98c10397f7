#include "twin.h"
#define SIZE 1500
#define CODES 1024
#define SLOTS 1409
#define CODE_WIDTH 10
static byte original[SIZE], restored[SIZE], packet[SIZE], suffix[CODES];
static word prefix[CODES], slot[SLOTS], defined, bit_count, bits_read, filled;

static void compose(void)
{
    static const char syllables[] = "ka to mi ra sen lo the an is or ";
    word i, seed = 1;
    byte at = 0;
    for (i = 0; i < SIZE; i++) {
        original[i] = syllables[at];
        if (syllables[at] == ' ') { seed = (seed * 5 + 3) % 4096; at = seed / 128; }
        else at++;
    }
}
static void put_code(word code)
{
    byte bit;
    for (bit = 0; bit < CODE_WIDTH; bit++) {
        if (bit_count % 8 == 0) packet[bit_count / 8] = 0;
        if (code & 1) packet[bit_count / 8] |= 1 << bit_count % 8;
        code /= 2;
        bit_count++;
    }
}
static word get_code(void)
{
    word pair = ((word)packet[bits_read / 8 + 1] << 8) + packet[bits_read / 8];
    pair = pair >> bits_read % 8 & (CODES - 1);
    bits_read += CODE_WIDTH;
    return pair;
}
static void define(word start, byte last)
{
    prefix[defined] = start;
    suffix[defined++] = last;
}
static void compress(void)
{
    word i, current = original[0], probe, code;
    byte c;
    for (i = 0; i < SLOTS; i++) slot[i] = 0;
    defined = 256;
    bit_count = 0;
    for (i = 1; i < SIZE; i++) {
        c = original[i];
        probe = (current * 19 + c) % SLOTS;
        while ((code = slot[probe]) != 0 && (prefix[code] != current || suffix[code] != c))
            probe = probe ? probe - 1 : SLOTS - 1;
        if (code) current = code;
        else {
            put_code(current);
            if (defined < CODES) { slot[probe] = defined; define(current, c); }
            current = c;
        }
    }
    put_code(current);
}
static void spell(word code)
{
    if (code < 256) restored[filled] = code;
    else { spell(prefix[code]); restored[filled] = suffix[code]; }
    filled++;
}
static byte initial(word code)
{
    while (code >= 256) code = prefix[code];
    return code;
}
static void expand(void)
{
    word previous, code;
    defined = 256;
    bits_read = 0;
    filled = 0;
    spell(previous = get_code());
    while (bits_read < bit_count) {
        code = get_code();
        if (code == defined) define(previous, initial(previous));
        else if (defined < CODES) define(previous, initial(code));
        spell(previous = code);
    }
}
int main(void)
{
    word i, differences = 0;
    compose();
    compress();
    expand();
    for (i = 0; i < SIZE; i++) if (original[i] != restored[i]) differences++;
    report(bit_count / 8);
    report(filled);
    report(differences);
    return 0;
}
