#include "twin.h"
#define WIDTH 38
#define MOST 80
static char passage[256], table[MOST][16];
static integer entries;
static word checksum;

static void absorb(const char *text)
{
    while (*text) checksum = (checksum * 3 + (byte)*text++) % 8191;
}
static void replace(const char *old, const char *new)
{
    size_t cut = strlen(old), added = strlen(new);
    char *at;
    while ((at = strstr(passage, old)) != 0) {
        memmove(at + added, at + cut, strlen(at + cut) + 1);
        memcpy(at, new, added);
    }
}
static const char *next_word(const char *at, char *item)
{
    while (*at == ' ') at++;
    while (*at && *at != ' ') *item++ = *at++;
    *item = 0;
    return at;
}
static void enter(const char *item)
{
    char entry[16], *to = entry, c;
    integer place = 0;
    while ((c = *item++) != 0) *to++ = c >= 'a' && c <= 'z' ? c - 32 : c;
    *to = 0;
    while (place < entries && strcmp(table[place], entry) < 0) place++;
    if (place == entries || strcmp(table[place], entry)) {
        integer i;
        for (i = entries; i > place; i--) strcpy(table[i], table[i - 1]);
        strcpy(table[place], entry);
        entries++;
    }
}
static void justify(char *text)
{
    integer at = 0, length = strlen(text);
    while (length < WIDTH) {
        if (text[at] == ' ' && text[at + 1] != ' ') {
            memmove(text + at + 1, text + at, length - at + 1);
            length++;
            at++;
        }
        if (at >= length - 2) at = 0; else at++;
    }
}
static void typeset(byte show)
{
    char current[80], item[16];
    const char *at = next_word(passage, item);
    current[0] = 0;
    while (item[0]) {
        enter(item);
        if (!current[0]) strcpy(current, item);
        else if (strlen(current) + strlen(item) < WIDTH) strcat(strcat(current, " "), item);
        else {
            justify(current);
            absorb(current);
            if (show) { put_text(current); PUT('\n'); }
            strcpy(current, item);
        }
        at = next_word(at, item);
    }
    if (show) { put_text(current); PUT('\n'); }
}
int main(void)
{
    integer round;
    checksum = 0;
    for (round = 1; round <= 3; round++) {
        strcpy(passage, "the tide came in over the flats and the boats that lay on the mud began to lift ");
        strcat(passage, "one by one and swing to the wind while the gulls that had fed there all ");
        strcat(passage, "morning rose and went inland to the fields");
        replace("the ", "a ");
        replace("boats", "barges");
        if (round & 1) replace(" and ", " then ");
        entries = 0;
        typeset(round == 3);
    }
    put_text(table[0]); PUT(' ');
    put_text(table[entries / 2 - 1]); PUT(' ');
    put_text(table[entries - 1]); PUT('\n');
    report(entries);
    report(checksum);
    return 0;
}
