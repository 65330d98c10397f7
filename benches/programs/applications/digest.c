#include "twin.h"
#define SIZE 512
typedef unsigned long u32;
static byte data[SIZE];
static u32 table[256], state;

static u32 next(void)
{
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    return state;
}
static void prepare(void)
{
    integer i;
    byte bit;
    u32 entry;
    for (i = 0; i < SIZE; i++) data[i] = next() >> 24;
    for (i = 0; i < 256; i++) {
        entry = i;
        for (bit = 0; bit < 8; bit++) entry = entry & 1 ? entry >> 1 ^ 0xEDB88320 : entry >> 1;
        table[i] = entry;
    }
}
static u32 crc(void)
{
    integer i;
    u32 sum = 0xFFFFFFFF;
    for (i = 0; i < SIZE; i++) sum = table[(byte)sum ^ data[i]] ^ sum >> 8;
    return ~sum;
}
static u32 adler(void)
{
    integer i;
    u32 low = 1, high = 0;
    for (i = 0; i < SIZE; i++) {
        low += data[i];
        high += low;
        if ((i & 63) == 63) { low %= 65521; high %= 65521; }
    }
    return high << 16 | low;
}
static u32 hash(void)
{
    integer i;
    u32 sum = 2166136261UL;
    for (i = 0; i < SIZE; i++) sum = (sum ^ data[i]) * 16777619;
    return sum;
}
static long power(long base, long exponent, long modulus)
{
    long product = 1;
    while (exponent > 0) {
        if (exponent & 1) product = product * base % modulus;
        base = base * base % modulus;
        exponent >>= 1;
    }
    return product;
}
static u32 root(u32 square)
{
    u32 bit, answer = 0;
    for (bit = 0x40000000; bit; bit >>= 2)
        if (square >= answer + bit) { square -= answer + bit; answer = (answer >> 1) + bit; }
        else answer >>= 1;
    return answer;
}
static long repayments(long debt, long rate, long payment)
{
    long paid = 0;
    while (debt > payment) {
        debt += debt * rate / 12000 - payment;
        paid += payment;
    }
    return paid + debt;
}
int main(void)
{
    integer i;
    long witnesses = 0;
    u32 roots = 0;
    state = 2463534242UL;
    prepare();
    report_long(crc());
    report_long(adler());
    report_long(hash());
    for (i = 2; i <= 9; i++) witnesses += power(i, 20011, 46337);
    report_long(witnesses);
    for (i = 0; i < 60; i++) roots += root(next());
    report_long(roots);
    report_long(repayments(9500000, 65, 110000));
    return 0;
}
