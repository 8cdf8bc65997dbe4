/*
 * ANKH from C and C++: plan once, evaluate at each step, destroy. See docs/reference/bindings.md.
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
enum { ANKH_AMOEBA_SCALES = 1, ANKH_AMBER_SCALES, ANKH_CHARMM_SCALES, ANKH_OPLS_SCALES };
enum { ANKH_NO_FRAME, ANKH_Z_ONLY, ANKH_Z_THEN_X, ANKH_BISECTOR, ANKH_Z_BISECT, ANKH_THREE_FOLD };

typedef int64_t ankh_plan;

typedef struct { /* The options of the ankh command with the same names. */
    double tolerance, force_tolerance, coulomb_constant;
    double relative_energy, relative_force; /* bare sites: the sizes that the tolerances refer to */
    int threads, method, polarization;
    int predictor;   /* 1 if calls are consecutive steps of dynamics */
    int energy_only; /* 1 to plan for energies alone */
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
    /* Four factors for each family. The permanent energy (0, 0, 1, 1 by default), the p field between polarization
     * groups (0, 0, 1, 1) and within one (0, 0, 0.5, 1) are scaled for 1-2, 1-3, 1-4 and 1-5 pairs. The d field
     * (0, 1, 1, 1) and the mutual field (1, 1, 1, 1) are scaled within a group, and 1, 2 and 3 groups apart. */
    const double *scales[5];      /* permanent, polar, polar-intra, direct, mutual */
    const double *pair_scales[4]; /* a factor for each pair: permanent, d, p, mutual */
} ankh_force_field;

typedef struct { /* An array that a term reads, such as "van_der_waals.radius". The manual lists each term's. */
    const char *name;
    int64_t count;        /* of all the values */
    const double *values; /* row after row; an atom is named by its index */
    int64_t row_length;   /* if not 0, it is checked against the term's */
} ankh_parameter;

typedef struct { /* A setting of a term, such as {"van_der_waals.cutoff", "12"}. */
    const char *name, *value;
} ankh_setting;

typedef struct { /* Further options and parameters. Later versions add members at the end. */
    int64_t size;     /* sizeof(ankh_extras) */
    int fixed_plan;   /* 1 makes a call that needs a new plan fail with ANKH_FAILED; ankh_update_with ignores it */
    int scale_preset; /* such as ANKH_AMOEBA_SCALES; the force field's own scales override it */
    int64_t term_count, parameter_count, setting_count;
    const char *const *terms;         /* the optional terms to compute, such as "van_der_waals" */
    const ankh_parameter *parameters; /* these and the settings are for a force field from arrays */
    const ankh_setting *settings;
    int64_t count_from_one; /* 1 if the parameters' values number the atoms from 1, as Fortran does */
} ankh_extras;

typedef struct { /* This rank's atoms at one step. */
    int64_t count;
    const double *positions, *box; /* the box is its vectors a, b and c; for a slab, a and b */
    int boundary;
    const int64_t *indices;                        /* force field: NULL for 0, 1, 2 and so on */
    const double *charges, *dipoles, *quadrupoles; /* bare sites: in the global frame */
} ankh_atoms;

typedef struct { /* Point the arrays that you want at your own memory. They are overwritten. */
    double energy, permanent, polarization;  /* energy is the sum of all terms, the optional ones included */
    double *forces, *virial; /* the virial is dE/d(strain), 3 by 3 */
    double *induced_dipoles, *atom_energies; /* force field; each atom's permanent and polarization energy */
    double *potential, *field;
    double *torques, *field_gradient; /* bare sites */
} ankh_results;

typedef struct { /* The potential on a grid. Call once for the counts, and again with room for the values. */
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
int ankh_make_plan_with(const ankh_options *, const ankh_force_field *, const ankh_extras *, const ankh_atoms *,
                        ankh_plan *);
#ifdef MPI_VERSION /* include mpi.h first */
int ankh_make_plan_mpi(MPI_Comm, const ankh_options *, const ankh_force_field *, const ankh_atoms *, ankh_plan *);
int ankh_make_plan_mpi_with(MPI_Comm, const ankh_options *, const ankh_force_field *, const ankh_extras *,
                            const ankh_atoms *, ankh_plan *);
#endif
int ankh_evaluate(ankh_plan, const ankh_atoms *, ankh_results *);

/* Replaces the whole force field, such as by one with other charges. The plan is kept if it still holds. */
int ankh_update(ankh_plan, const ankh_force_field *);
int ankh_update_with(ankh_plan, const ankh_force_field *, const ankh_extras *);

/* Says that the next call does not continue the dynamics. */
int ankh_reset_predictor(ankh_plan);

/* Says that the next call is a Monte Carlo trial, such as a barostat's, which the predictor must pass over. */
int ankh_mark_trial(ankh_plan);

int ankh_destroy(ankh_plan);

/* How often ANKH has planned for this handle so far. Not collective. */
int ankh_plan_count(ankh_plan, int *count);

/* One term of a force field's last step: "permanent", "polarization" or an optional term. Not collective. */
int ankh_energy(ankh_plan, const char *term, double *energy);

/* About a force field's last step. A row of -1 asks for the whole matrix of group_count by group_count energies.
 * ankh_group_energies splits the permanent energy. The next two split the term that they name. */
int ankh_group_energies(ankh_plan, int64_t count, const int *groups, int group_count, int row, double *energies);
int ankh_term_group_energies(ankh_plan, const char *term, int64_t count, const int *groups, int group_count, int row,
                             double *energies);
int ankh_term_atom_energies(ankh_plan, const char *term, int64_t count, double *energies);
int ankh_probe(ankh_plan, int64_t count, const double *points, double *potential, double *field);
int ankh_make_map(ankh_plan, ankh_map *);

/* Reads the first frame of a force field's files.
 * *count is the room in positions, and becomes the number of atoms. Outputs may be NULL. */
int ankh_read(const ankh_force_field *, int64_t *count, double *positions, double *box, int *boundary);

/* Why this thread's last call failed. */
const char *ankh_message(void);

/* What this thread's calls have logged since it last asked, such as why a plan was made: up to the last 64 lines,
 * each starting with "notice: " or "warning: ". The text lasts until the thread asks again. */
const char *ankh_log(void);

#ifdef __cplusplus
}
#endif
#endif
