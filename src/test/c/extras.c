/* ankh_extras, the count of plans, the log, and errors that name atoms, on two or more ranks. */
#include <mpi.h>

#include "expect.h"

static int rank, ranks;

/* A chain of five atoms on a line, of which the first, fourth and fifth are charged. The last rank passes them. */
static double line[15] = {0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 4, 0, 0};
static const double CHAIN_CHARGES[5] = {1, 0, 0, 1, 1};
static const int64_t BONDS[8] = {0, 1, 1, 2, 2, 3, 3, 4};
static const ankh_force_field CHAIN = {.count = 5, .charges = CHAIN_CHARGES, .bond_count = 4, .bonds = BONDS};
static ankh_atoms atoms = {.positions = line, .boundary = ANKH_OPEN};

#define EXTRAS(...) (&(ankh_extras){.size = sizeof(ankh_extras), __VA_ARGS__})

static double energy_with(ankh_plan plan, const ankh_force_field *field, const ankh_extras *extras) {
    ankh_results results = {0};
    OK(ankh_update_with(plan, field, extras));
    OK(ankh_evaluate(plan, &atoms, &results));
    return results.energy / COULOMB;
}

static void presets(ankh_plan plan) {
    NEAR(energy_with(plan, &CHAIN, NULL), 1. / 3 + 1. / 4, 1e-9);
    NEAR(energy_with(plan, &CHAIN, EXTRAS(.scale_preset = ANKH_AMOEBA_SCALES)), 0.4 / 3 + 0.8 / 4, 1e-9);
    NEAR(energy_with(plan, &CHAIN, EXTRAS(.scale_preset = ANKH_AMBER_SCALES)), 1 / 1.2 / 3 + 1. / 4, 1e-9);
    NEAR(energy_with(plan, &CHAIN, EXTRAS(.scale_preset = ANKH_CHARMM_SCALES)), 1. / 3 + 1. / 4, 1e-9);
    NEAR(energy_with(plan, &CHAIN, EXTRAS(.scale_preset = ANKH_OPLS_SCALES)), 0.5 / 3 + 1. / 4, 1e-9);
    ankh_force_field own = CHAIN;
    own.scales[0] = (double[]){0, 0, 0, 1};
    NEAR(energy_with(plan, &own, EXTRAS(.scale_preset = ANKH_AMOEBA_SCALES)), 1. / 4, 1e-9);
    FAILS(ankh_update_with(plan, &CHAIN, EXTRAS(.scale_preset = rank == 0 ? 9 : 0)), ANKH_BAD_INPUT, "preset is 9");
    FAILS(ankh_update_with(plan, &(ankh_force_field){.file = "any.xyz"}, EXTRAS(.scale_preset = ANKH_OPLS_SCALES)),
          ANKH_BAD_INPUT, "from arrays");

    ankh_force_field polar = CHAIN;
    polar.dipoles = (double[15]){0.1};
    ankh_log();
    energy_with(plan, &polar, EXTRAS(.scale_preset = ANKH_AMOEBA_SCALES));
    EXPECT(!strstr(ankh_log(), "warning: "));
    energy_with(plan, &polar, NULL);
    EXPECT(rank > 0 || strstr(ankh_log(), "warning: "));
}

/* The structs of programs that were built against an older header, and against a newer one. */
static void sizes(ankh_plan plan) {
    NEAR(energy_with(plan, &CHAIN, &(ankh_extras){.size = 8, .scale_preset = 9}), 1. / 3 + 1. / 4, 1e-9);
    struct {
        ankh_extras known;
        int64_t unknown;
    } newer = {.known = {.size = sizeof newer, .scale_preset = ANKH_OPLS_SCALES}};
    NEAR(energy_with(plan, &CHAIN, &newer.known), 0.5 / 3 + 1. / 4, 1e-9);
    newer.unknown = 1;
    FAILS(ankh_update_with(plan, &CHAIN, &newer.known), ANKH_BAD_INPUT, "does not know");
    FAILS(ankh_update_with(plan, &CHAIN, &(ankh_extras){0}), ANKH_BAD_INPUT, "sizeof(ankh_extras)");
}

static void errors_name_atoms(ankh_plan plan) {
    ankh_force_field undamped = {.count = 5, .charges = CHAIN_CHARGES, .thole = (double[5]){0},
                                 .polarizabilities = (double[]){0, 0, 0, 2, 2}};
    ankh_results results = {0};
    OK(ankh_update(plan, &undamped));
    FAILS(ankh_evaluate(plan, &atoms, &results), ANKH_FAILED, "catastrophe");
    EXPECT(strstr(ankh_message(), "index 3") && strstr(ankh_message(), "index 4"));
    line[12] = 0;
    FAILS(ankh_evaluate(plan, &atoms, &results), ANKH_FAILED, "coincides");
    EXPECT(strstr(ankh_message(), "index 0") && strstr(ankh_message(), "index 4"));
    line[12] = 4;
}

/* A plan for energies cannot give forces. */
static void planning_again(void) {
    const ankh_options options = {.method = ANKH_FFT, .energy_only = 1};
    double forces[15];
    ankh_results energy = {0}, with_forces = {.forces = forces};
    ankh_plan plan;
    int count = 0;
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &options, &CHAIN, &atoms, &plan));
    OK(ankh_plan_count(plan, &count));
    EXPECT(count == 1);
    ankh_log();
    OK(ankh_evaluate(plan, &atoms, &with_forces));
    OK(ankh_plan_count(plan, &count));
    EXPECT(count == 2 && (rank > 0 || strstr(ankh_log(), "forces")));
    EXPECT(rank > 0 || !*ankh_log());
    OK(ankh_destroy(plan));
    FAILS(ankh_plan_count(plan, &count), ANKH_NO_PLAN, "destroyed");

    FAILS(ankh_make_plan_mpi_with(MPI_COMM_WORLD, &options, &CHAIN, EXTRAS(.fixed_plan = rank == 0), &atoms, &plan),
          ANKH_BAD_INPUT, "ranks differ");
    OK(ankh_make_plan_mpi_with(MPI_COMM_WORLD, &options, &CHAIN, EXTRAS(.fixed_plan = 1), &atoms, &plan));
    FAILS(ankh_evaluate(plan, &atoms, &with_forces), ANKH_FAILED, "plan");
    OK(ankh_evaluate(plan, &atoms, &energy));
    NEAR(energy.energy / COULOMB, 1. / 3 + 1. / 4, 1e-5);
    OK(ankh_destroy(plan));
}

int main(int argc, char **argv) {
    EXPECT(!*ankh_log());
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    atoms.count = rank == ranks - 1 ? 5 : 0;
    ankh_plan plan;
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, &CHAIN, &atoms, &plan));
    presets(plan);
    sizes(plan);
    errors_name_atoms(plan);
    OK(ankh_destroy(plan));
    planning_again();
    return MPI_Finalize();
}
