/* What the C tests share. A test that passes prints nothing, which shows that the library prints nothing either. */
#ifndef EXPECT_H
#define EXPECT_H

#include <ankh.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) \
    ((condition)          \
         ? (void)0        \
         : (fprintf(stderr, "%s:%d: %s; message: %s\n", __FILE__, __LINE__, #condition, ankh_message()), exit(1)))
#define OK(call) EXPECT((call) == ANKH_OK && !*ankh_message())
#define FAILS(call, status, words) EXPECT((call) == (status) && strstr(ankh_message(), words))
#define NEAR(value, wanted, bound) EXPECT(fabs((value) - (wanted)) <= (bound))

static const double COULOMB = 332.0637133;

/* Caesium chloride, with the Madelung constant for the distance of neighbours. */
static const double CUBE[9] = {4, 0, 0, 0, 4, 0, 0, 0, 4}, IONS[6] = {0, 0, 0, 2, 2, 2}, CHARGES[2] = {1, -1};
static const ankh_atoms SALT = {.count = 2, .positions = IONS, .box = CUBE, .charges = CHARGES};
#define SALT_ENERGY (-1.76267477307 * COULOMB / sqrt(12))

/* The plain sum starts soonest, for tests that are not about the numbers. */
static const ankh_options PLAIN = {.method = ANKH_EWALD};

static inline void expect_salt(ankh_plan plan) {
    ankh_results results = {0};
    OK(ankh_evaluate(plan, &SALT, &results));
    NEAR(results.energy, SALT_ENERGY, 1e-5 * fabs(SALT_ENERGY));
}

#endif
