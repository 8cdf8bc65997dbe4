/*
 * LAMMPS with ANKH in place of the Coulomb pair terms and kspace.
 *
 *     mpirun -np 2 lmp-ankh water.in npt.in [-tolerance X] [-force-tolerance X] [options of lmp]
 *
 * The first script defines the system, with a pair style that has no Coulomb term. This program then adds the fix
 * "ankh", and runs the other scripts. The energy is f_ankh, and is part of pe.
 */
#define _GNU_SOURCE
#define LAMMPS_LIB_MPI
#include <mpi.h>

#include <ankh.h>
#include <lammps/library.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef LAMMPS_BIGBIG
typedef int64_t atom_id;
#else
typedef int atom_id;
#endif

typedef struct {
    void *lammps;
    ankh_options options;
    ankh_plan plan;
    double special[4]; /* the factors of the 1-2 to 1-5 pairs */
    uint64_t described;
    int capacity;
    int64_t *indices;
    double *values;
} coupling;

static int rank;

/* All ranks call it. */
static void stop(const char *cause) {
    if (rank == 0) fprintf(stderr, "lmp-ankh: %s\n", cause);
    MPI_Finalize();
    exit(1);
}

static void *resize(void *memory, size_t bytes) {
    memory = realloc(memory, bytes + 1);
    if (!memory) {
        fprintf(stderr, "lmp-ankh: rank %d is out of memory\n", rank);
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    return memory;
}

static double constant(coupling *self, const char *name) {
    return *(double *)lammps_extract_global(self->lammps, name);
}

static int64_t bond_count(coupling *self) {
    void *count = lammps_extract_global(self->lammps, "nbonds");
    return lammps_extract_setting(self->lammps, "bigint") == 8 ? *(int64_t *)count : *(int *)count;
}

/* Changes when any rank's charges or the number of bonds do, and not when atoms move between ranks. */
static uint64_t fingerprint(coupling *self, int count, const atom_id *ids, const double *charges) {
    uint64_t sum = rank == 0 ? 1 + (uint64_t)bond_count(self) : 0;
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &charges[i], sizeof bits);
        bits = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15u + (uint64_t)ids[i];
        sum += (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9u;
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}

/* Each rank describes its own atoms and a share of the bonds, from which ANKH finds the special pairs. */
static void describe(coupling *self, const ankh_atoms *atoms, const double *charges) {
    int ranks;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int64_t total = bond_count(self), first = total * rank / ranks, share = total * (rank + 1) / ranks - first;
    atom_id *all = resize(NULL, 3 * (size_t)total * sizeof *all);
    int64_t *bonds = resize(NULL, 2 * (size_t)share * sizeof *bonds);
    double *in_e = resize(NULL, (size_t)atoms->count * sizeof *in_e);
    if (total > 0) lammps_gather_bonds(self->lammps, all);
    for (int64_t i = 0; i < 2 * share; i++) bonds[i] = all[3 * (first + i / 2) + 1 + i % 2];
    for (int64_t i = 0; i < atoms->count; i++) in_e[i] = charges[i] / constant(self, "qelectron");
    ankh_force_field field = {.count = atoms->count, .indices = atoms->indices, .charges = in_e,
                              .bond_count = share, .bonds = bonds, .scales = {self->special}};
    if (self->plan ? ankh_update(self->plan, &field)
                   : ankh_make_plan_mpi(MPI_COMM_WORLD, &self->options, &field, atoms, &self->plan))
        stop(ankh_message());
    free(all);
    free(bonds);
    free(in_e);
}

/* Writes the periodic vectors in Å, and returns the kind of boundary. */
static int read_box(coupling *self, double *box) {
    double low[3], high[3], xy, yz, xz, angstrom = constant(self, "angstrom");
    int periodic[3], changes, count = 0;
    lammps_extract_box(self->lammps, low, high, &xy, &yz, &xz, periodic, &changes);
    const double vectors[3][3] = {{high[0] - low[0], 0, 0}, {xy, high[1] - low[1], 0}, {xz, yz, high[2] - low[2]}};
    for (int i = 0; i < 9; i++) {
        if (periodic[i / 3]) box[count++] = vectors[i / 3][i % 3] / angstrom;
    }
    if (count == 3) stop("the boundary must be periodic in three directions, two or none");
    return count == 9 ? ANKH_PERIODIC : count == 6 ? ANKH_SLAB : ANKH_OPEN;
}

#ifdef LAMMPS_SMALLSMALL
static void compute(void *context, int step, int count, atom_id *ids, double **x, double **forces) {
#else
static void compute(void *context, int64_t step, int count, atom_id *ids, double **x, double **forces) {
#endif
    (void)step;
    coupling *self = context;
    if (count >= self->capacity) {
        self->capacity = count + count / 4 + 1;
        self->indices = resize(self->indices, (size_t)self->capacity * sizeof *self->indices);
        self->values = resize(self->values, 3 * (size_t)self->capacity * sizeof *self->values);
    }
    /* One of LAMMPS's units of length is 1 / angstrom Å, and one kcal/mol of ANKH's is "energy" of its units. */
    double angstrom = constant(self, "angstrom"), e = constant(self, "qelectron");
    double energy = constant(self, "qqrd2e") * e * e / angstrom / self->options.coulomb_constant;
    for (int i = 0; i < count; i++) self->indices[i] = ids[i];
    for (int i = 0; i < 3 * count; i++) self->values[i] = x[i / 3][i % 3] / angstrom;
    double box[9], w[9];
    ankh_atoms atoms = {.count = count, .positions = self->values, .indices = self->indices, .box = box,
                        .boundary = read_box(self, box)};

    const double *charges = lammps_extract_atom(self->lammps, "q");
    uint64_t present = fingerprint(self, count, ids, charges);
    if (present != self->described) describe(self, &atoms, charges);
    self->described = present;

    ankh_results results = {.forces = count > 0 ? forces[0] : NULL, .virial = w};
    if (ankh_evaluate(self->plan, &atoms, &results)) stop(ankh_message());
    for (int i = 0; i < 3 * count; i++) forces[0][i] *= energy / angstrom;
    double virial[6] = {w[0], w[4], w[8], w[1], w[2], w[5]};
    for (int i = 0; i < 6; i++) virial[i] *= -energy;
    lammps_fix_external_set_energy_global(self->lammps, "ankh", energy * results.energy);
    lammps_fix_external_set_virial_global(self->lammps, "ankh", virial);
}

/* Reads special_bonds from the report of the info command, the library's only way to it. Returns what is amiss. */
static const char *read_report(coupling *self, FILE *report) {
    char line[512], style[128];
    double *factors = self->special;
    while (fgets(line, sizeof line, report)) {
        sscanf(line, "Special bond factors coul = %lf %lf %lf", &factors[0], &factors[1], &factors[2]);
        if (sscanf(line, "Kspace style = %127s", style) == 1 && strcmp(style, "none") != 0)
            return "ANKH replaces kspace: remove kspace_style";
        if (strncmp(line, "Atoms ", 6) == 0 && (strstr(line, "coul") || strstr(line, "tip4p")))
            return "ANKH replaces the Coulomb pair terms: choose a pair style without them";
        if (!strncmp(line, "Fix[", 4) &&
            (strstr(line, "= shake") || strstr(line, "= rattle") || strstr(line, "= rigid")))
            return "constraints must see ANKH's forces: define fix shake, rattle and rigid after the first script";
    }
    return NULL;
}

static void read_settings(coupling *self) {
    char path[4096] = "none", command[4200], problem[128] = "";
    if (rank == 0) {
        snprintf(path, sizeof path, "%s/lmp-ankh-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
        close(mkstemp(path));
    }
    snprintf(command, sizeof command, "info system fixes out overwrite \"%s\"", path);
    lammps_command(self->lammps, command);
    if (rank == 0) {
        FILE *report = fopen(path, "r");
        const char *found = report ? read_report(self, report) : "cannot write a temporary file";
        snprintf(problem, sizeof problem, "%s", found ? found : "");
        if (report) fclose(report);
        unlink(path);
    }
    MPI_Bcast(problem, sizeof problem, MPI_CHAR, 0, MPI_COMM_WORLD);
    MPI_Bcast(self->special, 4, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    if (*problem) stop(problem);
}

/* LAMMPS does not report the keywords "angle" and "dihedral", so the script's own lines are looked at. */
static void check_script(const char *name, int first) {
    char line[1024], word[32];
    FILE *script = fopen(name, "r");
    while (script && fgets(line, sizeof line, script)) {
        line[strcspn(line, "#")] = '\0';
        if (sscanf(line, "%31s", word) != 1) continue;
        if (strcmp(word, "special_bonds") == 0 && strstr(line, "yes"))
            stop("special_bonds with \"angle yes\" or \"dihedral yes\" is not supported");
        if (!first && (!strcmp(word, "special_bonds") || !strcmp(word, "kspace_style") || !strcmp(word, "clear")))
            stop("special_bonds, kspace_style and clear are for the first script only");
    }
    if (script) fclose(script);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    coupling self = {.options = {.coulomb_constant = 332.06371}, .special = {1, 1, 1, 1}};
    int scripts = 0, kept = 1;
    while (scripts + 1 < argc && argv[scripts + 1][0] != '-') scripts++;
    if (scripts < 2) stop("usage: lmp-ankh SYSTEM.in RUN.in... [-tolerance X] [-force-tolerance X] [options of lmp]");
    char **for_lammps = resize(NULL, (size_t)argc * sizeof *for_lammps);
    for_lammps[0] = argv[0];
    for (int i = scripts + 1; i < argc; i++) {
        double *option = strcmp(argv[i], "-tolerance") == 0         ? &self.options.tolerance
                         : strcmp(argv[i], "-force-tolerance") == 0 ? &self.options.force_tolerance
                                                                    : NULL;
        if (!option) {
            for_lammps[kept++] = argv[i];
        } else if (++i == argc || (*option = atof(argv[i])) <= 0) {
            stop("a tolerance must be a positive number");
        }
    }
    for (int i = 1; i <= scripts; i++) check_script(argv[i], i == 1);

    self.lammps = lammps_open(kept, for_lammps, MPI_COMM_WORLD, NULL);
    lammps_file(self.lammps, argv[1]);
    if (!lammps_extract_setting(self.lammps, "box_exist") || !*(int *)lammps_extract_global(self.lammps, "q_flag"))
        stop("the first script must define a system with charges");
    read_settings(&self);
    lammps_command(self.lammps, "fix ankh all external pf/callback 1 1");
    lammps_command(self.lammps, "fix_modify ankh energy yes virial yes");
    lammps_set_fix_external_callback(self.lammps, "ankh", compute, &self);
    for (int i = 2; i <= scripts; i++) lammps_file(self.lammps, argv[i]);

    if (self.plan) ankh_destroy(self.plan);
    lammps_close(self.lammps);
    free(for_lammps);
    free(self.indices);
    free(self.values);
    MPI_Finalize();
    return 0;
}
