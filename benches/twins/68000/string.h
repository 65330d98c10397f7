/* What the twins and gcc need of a C library. It is compiled with them, so gcc can inline it. */
typedef __SIZE_TYPE__ size_t;

/* gcc itself calls these. */
__attribute__((used)) void *memcpy(void *to, const void *from, size_t count)
{
    char *target = to;
    const char *source = from;
    while (count--) *target++ = *source++;
    return to;
}
__attribute__((used)) void *memmove(void *to, const void *from, size_t count)
{
    char *target = (char *)to + count;
    const char *source = (const char *)from + count;
    if (to < from) return memcpy(to, from, count);
    while (count--) *--target = *--source;
    return to;
}
__attribute__((used)) void *memset(void *to, int value, size_t count)
{
    char *target = to;
    while (count--) *target++ = value;
    return to;
}

static int memcmp(const void *one, const void *other, size_t count)
{
    const unsigned char *left = one, *right = other;
    while (count--) if (*left++ != *right++) return left[-1] - right[-1];
    return 0;
}
static size_t strlen(const char *text)
{
    const char *end = text;
    while (*end) end++;
    return end - text;
}
static int strcmp(const char *left, const char *right)
{
    while (*left && *left == *right) left++, right++;
    return (unsigned char)*left - (unsigned char)*right;
}
static char *strcpy(char *to, const char *from)
{
    char *target = to;
    while ((*target++ = *from++)) {}
    return to;
}
static char *strcat(char *to, const char *from)
{
    strcpy(to + strlen(to), from);
    return to;
}
static char *strstr(const char *text, const char *pattern)
{
    for (; *text; text++) {
        const char *left = text, *right = pattern;
        while (*right && *left == *right) left++, right++;
        if (!*right) return (char *)text;
    }
    return 0;
}

/* Debian's libgcc does these two with a coprocessor. They serve small positive numbers only. */
typedef union { float real; long bits; } single;

__attribute__((used)) float __floatsisf(long whole)
{
    single number = {0};
    int exponent = 126 + 23;
    if (!whole) return number.real;
    while (whole < 0x8000) whole <<= 8, exponent -= 8;
    while (whole < 0x800000) whole += whole, exponent--;
    number.bits = whole + ((long)exponent << 23);
    return number.real;
}
__attribute__((used)) long __fixsfsi(float real)
{
    single number = {real};
    return ((number.bits & 0x7FFFFF) | 0x800000) >> (127 + 23 - (number.bits >> 23));
}
