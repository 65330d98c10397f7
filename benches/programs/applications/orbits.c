#include "twin.h"
#define BODIES 4
#define STEP 0.02f
typedef struct { float x, y; } vector;
typedef struct { vector position, velocity; float mass; } body;
static body sky[BODIES];

/* A bit at a time in integers, as C libraries do it. The argument is positive and normal. */
static float root(float x)
{
    union { float real; unsigned long bits; } number;
    unsigned long rest, answer = 0, twice = 0, bit;
    integer exponent;
    number.real = x;
    exponent = (integer)(number.bits >> 23) - 127;
    rest = ((number.bits & 0x7FFFFF) | 0x800000) << (1 + (exponent & 1));
    for (bit = 0x1000000; bit; bit >>= 1) {
        if (twice + bit <= rest) { rest -= twice + bit; twice += 2 * bit; answer += bit; }
        rest += rest;
    }
    number.bits = ((answer + 1) >> 1) + ((long)((exponent >> 1) + 126) << 23);
    return number.real;
}
static void create(void)
{
    integer i;
    for (i = 0; i < BODIES; i++) {
        body *it = &sky[i];
        it->position.x = i * 1.25f;
        it->position.y = it->velocity.x = 0;
        it->velocity.y = i ? root(40 / it->position.x) : 0;
        it->mass = i ? (i + 1) / 50.0f : 40;
    }
}
static void attract(body *one, body *other)
{
    float dx = one->position.x - other->position.x, dy = one->position.y - other->position.y;
    float square = dx * dx + dy * dy, pull = STEP / (square * root(square));
    dx *= pull;
    dy *= pull;
    one->velocity.x -= dx * other->mass;
    one->velocity.y -= dy * other->mass;
    other->velocity.x += dx * one->mass;
    other->velocity.y += dy * one->mass;
}
static void advance(void)
{
    body *one, *other;
    for (one = sky; one < sky + BODIES - 1; one++)
        for (other = one + 1; other < sky + BODIES; other++) attract(one, other);
    for (one = sky; one < sky + BODIES; one++) {
        one->position.x += STEP * one->velocity.x;
        one->position.y += STEP * one->velocity.y;
    }
}
static float energy(void)
{
    body *one, *other;
    float sum = 0, dx, dy;
    for (one = sky; one < sky + BODIES; one++) {
        sum += 0.5f * one->mass * (one->velocity.x * one->velocity.x + one->velocity.y * one->velocity.y);
        for (other = one + 1; other < sky + BODIES; other++) {
            dx = one->position.x - other->position.x;
            dy = one->position.y - other->position.y;
            sum -= one->mass * other->mass / root(dx * dx + dy * dy);
        }
    }
    return sum;
}
int main(void)
{
    integer tick;
    create();
    report((integer)(-1000 * energy() + 0.5f));
    for (tick = 0; tick < 20; tick++) advance();
    report((integer)(-1000 * energy() + 0.5f));
    report((integer)(1000 * __builtin_fabsf(sky[1].position.x) + 0.5f));
    return 0;
}
