/* The last rank makes a mistake, and every rank must get the error: mistakes [no-jvm | no-memory] */
#define _GNU_SOURCE
#include <mpi.h>

#include "expect.h"

static int rank, ranks, last;

static ankh_atoms salt(void) {
    return last ? SALT : (ankh_atoms){.box = CUBE};
}

static int evaluate(ankh_plan plan, ankh_atoms wrong) {
    ankh_atoms right = salt();
    ankh_results results = {0};
    int status = ankh_evaluate(plan, last ? &wrong : &right, &results);
    EXPECT(status == ANKH_OK ? fabs(results.energy / SALT_ENERGY - 1) < 1e-5
                             : status == ANKH_NO_PLAN || isnan(results.energy));
    return status;
}

#define WITH(change) evaluate(plan, (wrong = SALT, wrong.change, wrong))

static void with_sites(void) {
    ankh_atoms atoms = salt(), wrong;
    ankh_results results = {0};
    ankh_plan plan;
    double values[6];
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan));
    FAILS(WITH(count = -1), ANKH_BAD_INPUT, "count of atoms is -1");
    FAILS(WITH(count = INT64_MAX), ANKH_BAD_INPUT, "count of atoms");
    FAILS(WITH(positions = NULL), ANKH_BAD_INPUT, "positions must be given");
    FAILS(WITH(charges = NULL), ANKH_BAD_INPUT, "charges must be given");
    FAILS(WITH(box = NULL), ANKH_BAD_INPUT, "box");
    FAILS(WITH(boundary = 7), ANKH_BAD_INPUT, "boundary is 7");
    FAILS(WITH(box = ((double[9]){4, 0, 0, 4})), ANKH_BAD_INPUT, "");
    FAILS(WITH(box = ((double[9]){4, 0, 0, 0, NAN, 0, 0, 0, 4})), ANKH_BAD_INPUT, "");
    FAILS(WITH(positions = ((double[6]){1, NAN})), ANKH_BAD_INPUT, "finite");
    FAILS(WITH(positions = ((double[6]){1, INFINITY})), ANKH_BAD_INPUT, "finite");
    FAILS(WITH(charges = ((double[2]){1, NAN})), ANKH_BAD_INPUT, "finite");
    FAILS(WITH(dipoles = ((double[6]){NAN})), ANKH_BAD_INPUT, "finite");
    FAILS(WITH(positions = ((double[6]){0})), ANKH_BAD_INPUT, "same place");
    FAILS(ankh_evaluate(plan, last ? NULL : &atoms, &results), ANKH_BAD_INPUT, "atoms must be given");
    FAILS(ankh_evaluate(plan, &atoms, last ? NULL : &results), ANKH_BAD_INPUT, "results must be given");
    FAILS(ankh_evaluate(plan, &atoms, &(ankh_results){.induced_dipoles = values}), ANKH_BAD_INPUT,
          "no induced_dipoles");
    FAILS(ankh_reset_predictor(plan), ANKH_BAD_INPUT, "needs a plan for a force field");
    if (ranks > 1) {
        FAILS(WITH(boundary = ANKH_OPEN), ANKH_BAD_INPUT, "ranks differ");
        FAILS(last ? ankh_reset_predictor(plan) : ankh_evaluate(plan, &atoms, &results), ANKH_BAD_INPUT,
              "different calls");
    }
    OK(evaluate(plan, SALT));

    if (ranks > 1) {
        FAILS(last ? ankh_destroy(plan) : ankh_evaluate(plan, &atoms, &results), ANKH_NO_PLAN, "ended the plan");
    } else {
        OK(ankh_destroy(plan));
    }
    ankh_plan next;
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &next));
    FAILS(evaluate(plan, SALT), ANKH_NO_PLAN, "destroyed");
    FAILS(ankh_destroy(plan), ANKH_NO_PLAN, "destroyed");
    FAILS(ankh_reset_predictor(0), ANKH_NO_PLAN, "never made");
    OK(ankh_destroy(next));
}

static int plan_with(ankh_options options, ankh_force_field wrong) {
    ankh_atoms atoms = {.count = last ? 2 : 0, .positions = IONS, .box = CUBE};
    ankh_force_field right = {.count = 2, .charges = CHARGES};
    ankh_plan plan = 1;
    int status = ankh_make_plan_mpi(MPI_COMM_WORLD, last ? &options : &PLAIN, last ? &wrong : &right, &atoms, &plan);
    EXPECT(plan == 0);
    return status;
}

#define FIELD(...) (ankh_force_field){.count = 2, .charges = CHARGES, __VA_ARGS__}

static void with_force_fields(void) {
    FAILS(plan_with((ankh_options){.tolerance = NAN}, FIELD()), ANKH_BAD_INPUT, "tolerance");
    FAILS(plan_with((ankh_options){.method = 9}, FIELD()), ANKH_BAD_INPUT, "method is 9");
    FAILS(plan_with((ankh_options){.threads = -1}, FIELD()), ANKH_BAD_INPUT, "thread");
    FAILS(plan_with(PLAIN, (ankh_force_field){.file = "absent.xyz"}), ANKH_BAD_INPUT, "absent.xyz");
    FAILS(plan_with(PLAIN, FIELD(.file = "absent.xyz")), ANKH_BAD_INPUT, "not from both");
    FAILS(plan_with(PLAIN, FIELD(.dipoles = (double[6]){NAN})), ANKH_BAD_INPUT, "finite");
    FAILS(plan_with(PLAIN, FIELD(.bond_count = 1)), ANKH_BAD_INPUT, "bonds must be given");
    FAILS(plan_with(PLAIN, FIELD(.bond_count = 1, .bonds = (int64_t[]){0, 5})), ANKH_BAD_INPUT, "");
    FAILS(plan_with(PLAIN, FIELD(.frames = (int[]){0, 6}, .frame_atoms = (int64_t[6]){0})), ANKH_BAD_INPUT,
          "frame is 6");
    FAILS(plan_with(PLAIN, FIELD(.polarizabilities = (double[]){1, 1})), ANKH_BAD_INPUT, "thole must be given");
    if (ranks > 1) FAILS(plan_with((ankh_options){.tolerance = 1e-3}, FIELD()), ANKH_BAD_INPUT, "ranks differ");

    ankh_atoms atoms = {.count = last ? 2 : 0, .positions = IONS, .box = CUBE}, wrong = atoms;
    ankh_results results = {0};
    ankh_plan plan;
    FAILS(ankh_make_plan_mpi(MPI_COMM_NULL, NULL, NULL, &atoms, &plan), ANKH_BAD_INPUT, "communicator");
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, &FIELD(), &atoms, &plan));
    wrong.count = last ? 1000000 : 0;
    FAILS(ankh_evaluate(plan, &wrong, &results), ANKH_BAD_INPUT, "the force field has 2");
    wrong.count = last;
    FAILS(ankh_evaluate(plan, &wrong, &results), ANKH_BAD_INPUT, "");
    wrong = atoms, wrong.positions = (double[6]){NAN};
    FAILS(ankh_evaluate(plan, &wrong, &results), ANKH_BAD_INPUT, "finite");
    wrong = atoms, wrong.indices = (int64_t[]){1, 1};
    FAILS(ankh_evaluate(plan, &wrong, &results), ANKH_BAD_INPUT, "");
    OK(ankh_evaluate(plan, &atoms, &results));
    NEAR(results.energy / SALT_ENERGY, 1, 1e-5);
    OK(ankh_destroy(plan));
}

/* The last rank passes more than its heap holds, while the others are already waiting for it. */
static void without_memory(void) {
    ankh_atoms atoms = salt(), wrong = SALT;
    ankh_plan plan;
    if (last) setenv("ANKH_JAVA_OPTS", "-Xmx48m", 1);
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan));
    wrong.count = 4000000;
    wrong.positions = wrong.charges = calloc(3 * 4000000, sizeof(double));
    FAILS(evaluate(plan, wrong), ANKH_BROKEN, last ? "out of memory" : "has failed");
    FAILS(evaluate(plan, SALT), ANKH_NO_PLAN, "");
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan));
    OK(evaluate(plan, SALT));
    OK(ankh_destroy(plan));
}

static void without_jvm(void) {
    ankh_atoms atoms = salt();
    ankh_plan plan;
    if (last) setenv("JAVA_HOME", "/nonexistent", 1);
    FAILS(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan), ANKH_NO_JVM, "/nonexistent");
    /* This JVM would print and end the process. */
    if (last) unsetenv("JAVA_HOME"), setenv("ANKH_JAVA_OPTS", "-Xmx1k", 1);
    for (int attempt = 0; attempt < 2; attempt++)
        FAILS(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan), ANKH_NO_JVM, "heap");
}

int main(int argc, char **argv) {
    ankh_plan plan;
    FAILS(ankh_make_plan_mpi(MPI_COMM_WORLD, NULL, NULL, &SALT, &plan), ANKH_BAD_INPUT, "not initialized");
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    last = rank == ranks - 1;
    if (argc > 1) {
        (strcmp(argv[1], "no-jvm") == 0 ? without_jvm : without_memory)();
        return MPI_Finalize();
    }
    with_sites();
    with_force_fields();
    ankh_atoms atoms = salt();
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, NULL, &atoms, &plan));
    MPI_Finalize();
    if (ranks > 1) FAILS(evaluate(plan, SALT), ANKH_BROKEN, "finalized");
    return 0;
}
