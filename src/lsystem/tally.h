/* Whole numbers too large for a double to hold exactly. */
#pragma once

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { TALLY_LIMBS = 6, TALLY_LIMB_DIGITS = 18 };
#define TALLY_BASE UINT64_C(1000000000000000000)
#define TALLY_MOST 1e100 /* leaves room for the sum of any rule */

/* The lowest limb comes first. */
typedef struct {
    uint64_t limbs[TALLY_LIMBS];
} Tally;

static inline void tally_add(Tally *sum, const Tally *more) {
    uint64_t carry = 0;
    for (int i = 0; i < TALLY_LIMBS; i++) {
        sum->limbs[i] += more->limbs[i] + carry;
        carry = sum->limbs[i] >= TALLY_BASE;
        sum->limbs[i] -= carry * TALLY_BASE;
    }
}

static inline double tally_value(const Tally *tally) {
    double value = 0;
    for (int i = TALLY_LIMBS - 1; i >= 0; i--)
        value = value * (double)TALLY_BASE + (double)tally->limbs[i];
    return value;
}

static inline const char *tally_format(const Tally *tally, Arena *arena) {
    char *digits = ARENA_NEW(arena, char, TALLY_LIMBS *TALLY_LIMB_DIGITS + 1);
    for (size_t i = 0; i < TALLY_LIMBS; i++)
        snprintf(digits + i * TALLY_LIMB_DIGITS, TALLY_LIMB_DIGITS + 1, "%018" PRIu64,
                 tally->limbs[TALLY_LIMBS - 1 - i] % TALLY_BASE);
    size_t zeros = strspn(digits, "0");
    return digits + zeros - !digits[zeros];
}
