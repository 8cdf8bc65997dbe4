/*
 * ANKH from C and C++: plan once, evaluate at each step, destroy. See docs/bindings.md.
 *
 * Units are kcal/mol, Å and e, and indices count from 0. A vector is x, y, z and a quadrupole xx, yy, zz, xy, xz, yz,
 * atom after atom. In every struct, 0 or NULL means the default, "none" or "not wanted". No pointer is kept.
 * Under MPI every call on a plan is collective, and fails on all ranks or none. Nothing prints or exits.
 */
#ifndef ANKH_H
#define ANKH_H
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif

/* What each function returns. A plan survives ANKH_BAD_INPUT and ANKH_FAILED, and is gone after ANKH_BROKEN. */
enum { ANKH_OK, ANKH_BAD_INPUT, ANKH_FAILED, ANKH_NO_PLAN, ANKH_NO_JVM, ANKH_BROKEN };
enum { ANKH_AUTO, ANKH_FMM, ANKH_FFT, ANKH_HYBRID, ANKH_EWALD };
enum { ANKH_NO_POLARIZATION = 1, ANKH_DIRECT, ANKH_MUTUAL };
enum { ANKH_PERIODIC, ANKH_OPEN, ANKH_SLAB };
enum { ANKH_NO_FRAME, ANKH_Z_ONLY, ANKH_Z_THEN_X, ANKH_BISECTOR, ANKH_Z_BISECT, ANKH_THREE_FOLD };

typedef int64_t ankh_plan;

typedef struct {
    double tolerance, force_tolerance, coulomb_constant;
    double relative_energy, relative_force; /* bare sites: the sizes that the tolerances refer to */
    int threads, method, polarization, predictor, energy_only;
} ankh_options;

typedef struct { /* A file that the command reads, or arrays. */
    const char *file, *key, *coordinates;
    int64_t count;
    const int64_t *indices; /* of the atoms that this rank describes; NULL if every rank describes all */
    const double *charges, *dipoles, *quadrupoles, *polarizabilities, *thole, *direct_thole;
    const int *frames;
    const int64_t *frame_atoms, *groups; /* each atom's Z, X and Y atoms, or -1; its polarization group */
    int64_t bond_count, pair_count;
    const int64_t *bonds, *pairs;
    const double *scales[5];      /* four factors each: permanent, polar, polar-intra, direct, mutual */
    const double *pair_scales[4]; /* a factor for each pair: permanent, d, p, mutual */
} ankh_force_field;

typedef struct { /* This rank's atoms at one step. */
    int64_t count;
    const double *positions, *box; /* the box is its vectors a, b and c; for a slab, a and b */
    int boundary;
    const int64_t *indices;                        /* force field: NULL for 0, 1, 2 and so on */
    const double *charges, *dipoles, *quadrupoles; /* bare sites: in the global frame */
} ankh_atoms;

typedef struct { /* Point the arrays that you want at your own memory. They are overwritten. */
    double energy, permanent, polarization;
    double *forces, *virial; /* the virial is dE/d(strain), 3 by 3 */
    double *induced_dipoles, *atom_energies; /* force field; each atom's permanent and polarization energy */
    double *potential, *field;
    double *torques, *field_gradient; /* bare sites */
} ankh_results;

typedef struct {
    double spacing;
    int rectangular;            /* along x, y and z around the cell, instead of along its vectors */
    int counts[3];              /* this and the next two are set by the call */
    double origin[3], steps[9];
    const char *file;           /* ending in .dx or .cube */
    int64_t room;
    double *values;             /* filled on rank 0, with the third index changing fastest */
} ankh_map;

/* Without a force field, the plan is for bare sites. The atoms are a typical configuration. */
int ankh_make_plan(const ankh_options *, const ankh_force_field *, const ankh_atoms *, ankh_plan *);
#ifdef MPI_VERSION /* include mpi.h first */
int ankh_make_plan_mpi(MPI_Comm, const ankh_options *, const ankh_force_field *, const ankh_atoms *, ankh_plan *);
#endif
int ankh_evaluate(ankh_plan, const ankh_atoms *, ankh_results *);
int ankh_update(ankh_plan, const ankh_force_field *);
int ankh_reset_predictor(ankh_plan);
int ankh_destroy(ankh_plan);

/* About a force field's last step. A row of -1 asks for the whole matrix of group_count by group_count energies. */
int ankh_group_energies(ankh_plan, int64_t count, const int *groups, int group_count, int row, double *energies);
int ankh_probe(ankh_plan, int64_t count, const double *points, double *potential, double *field);
int ankh_make_map(ankh_plan, ankh_map *);

/* Reads the first frame of a force field's files.
 * *count is the room in positions, and becomes the number of atoms. Outputs may be NULL. */
int ankh_read(const ankh_force_field *, int64_t *count, double *positions, double *box, int *boundary);

/* Why this thread's last call failed. */
const char *ankh_message(void);

#ifdef __cplusplus
}
#endif
#endif
