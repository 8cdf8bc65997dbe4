/*
 * The Madelung constant of rock salt, and the force on a displaced ion.
 *
 *     cc rock_salt.c $(pkg-config --cflags --libs ankh)
 */
#include <ankh.h>
#include <stdio.h>

static int fail(void) {
    fprintf(stderr, "rock_salt: %s\n", ankh_message());
    return 1;
}

int main(void) {
    const double d = 2.82, box[9] = {2 * d, 0, 0, 0, 2 * d, 0, 0, 0, 2 * d};
    double positions[8][3], charges[8], forces[8][3];
    for (int ion = 0; ion < 8; ion++) {
        charges[ion] = 1;
        for (int axis = 0; axis < 3; axis++) {
            positions[ion][axis] = d * (ion >> axis & 1);
            if (ion >> axis & 1) charges[ion] = -charges[ion];
        }
    }

    ankh_options options = {.tolerance = 1e-7};
    ankh_atoms ions = {.count = 8, .positions = positions[0], .box = box, .charges = charges};
    ankh_results results = {.forces = forces[0]};
    ankh_plan plan;
    if (ankh_make_plan(&options, NULL, &ions, &plan) || ankh_evaluate(plan, &ions, &results)) return fail();
    printf("Madelung constant %.6f\n", -results.energy / 4 * d / 332.0637133);

    positions[0][0] += 0.1;
    if (ankh_evaluate(plan, &ions, &results)) return fail();
    printf("Force on the displaced ion %.3f kcal/mol/A\n", forces[0][0]);
    return ankh_destroy(plan) ? fail() : 0;
}
