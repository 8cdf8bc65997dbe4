/* The functions of ankh.h. Each hands its pointers to org.ankh.binding.NativeEntry, which reads the structs. */
#define _GNU_SOURCE
#ifdef ANKH_WITH_MPI
#include "bridge.h"
#endif

#pragma GCC visibility push(default)
#include "ankh.h"

/* For the Fortran module, which is linked into its programs: those of earlier releases call the first. */
int ankh_fortran_make_plan(int comm, const ankh_options *, const ankh_force_field *, const ankh_atoms *, ankh_plan *);
int ankh_fortran_make_plan_with(int comm, const ankh_options *, const ankh_force_field *, const ankh_extras *,
                                const ankh_atoms *, ankh_plan *);
void ankh_fortran_refuse(const char *cause);
#pragma GCC visibility pop

#include <fenv.h>
#include <stdatomic.h>
#include <stdio.h>

#include "jvm.h"

_Static_assert(sizeof(void *) == 8 && sizeof(int) == 4, "the Java side knows the structs of 64-bit systems");

/* As in org.ankh.binding.Call. */
enum call {
    MAKE_PLAN, EVALUATE, UPDATE, RESET_PREDICTOR, DESTROY, READ, GROUP_ENERGIES, PROBE, MAP, LOG, PLAN_COUNT, ENERGY,
    ATOM_ENERGIES, MARK_TRIAL
};

static _Thread_local char message[ANKH_MESSAGE_SIZE];

/* Whether the Fortran module has found a mistake. The message then names it, and the next call fails on every rank. */
static _Thread_local int refused;

/* Whether this thread has called Java, and so may have something in its log. */
static _Thread_local int has_called;

static int fail(int status, const char *cause) {
    refused = 0;
    snprintf(message, sizeof message, "%s", cause);
    return status;
}

static jclass enter(JNIEnv **env, char *text) {
    *env = ankh_jvm_enter(text);
    return *env ? ankh_jvm_entry(*env, text) : NULL;
}

/* The text goes to Java, and is replaced by its reply. */
static int call_java(enum call call, jlong handle, const void *const *arguments, char *text, jint text_size) {
    static _Atomic(jmethodID) known;
    JNIEnv *env;
    jclass entry = enter(&env, text);
    if (!entry) return ANKH_NO_JVM;
    has_called = 1;
    jmethodID method = known ? known : (known = (*env)->GetStaticMethodID(env, entry, "call", "(IJJJI)I"));
    int status = !method ? ANKH_BROKEN
                         : (*env)->CallStaticIntMethod(env, entry, method, (jint)call, handle,
                                                       (jlong)(intptr_t)arguments, (jlong)(intptr_t)text, text_size);
    if (!(*env)->ExceptionCheck(env)) return status;
    ankh_jvm_describe(env, "the JVM failed", text);
    return ANKH_BROKEN;
}

/* Java needs the default rounding, gradual underflow and no traps, whatever the host has set. */
static int call_with_text(enum call kind, jlong handle, const void *const *arguments, char *text, jint text_size) {
    fenv_t host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    int status = call_java(kind, handle, arguments, text, text_size);
    fesetenv(&host);
    return status;
}

static int call(enum call kind, jlong handle, const void *const *arguments) {
    if (!refused) message[0] = '\0';
    refused = 0;
    return call_with_text(kind, handle, arguments, message, sizeof message);
}

int ankh_make_plan(const ankh_options *options, const ankh_force_field *field, const ankh_atoms *atoms,
                   ankh_plan *plan) {
    return ankh_make_plan_with(options, field, NULL, atoms, plan);
}

int ankh_make_plan_with(const ankh_options *options, const ankh_force_field *field, const ankh_extras *extras,
                        const ankh_atoms *atoms, ankh_plan *plan) {
    if (plan) *plan = 0;
    return call(MAKE_PLAN, 0, (const void *[]){options, field, extras, atoms, plan});
}

#ifdef ANKH_WITH_MPI
static int mpi_is_running(void) {
    int started, ended;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    return started && !ended;
}

/* If any rank has no JVM, all ranks get the message of the lowest such rank. */
static int all_have_jvm(MPI_Comm comm) {
    JNIEnv *env;
    int rank, size;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    fenv_t host;
    feholdexcept(&host);
    int first = enter(&env, message) ? size : rank;
    fesetenv(&host);
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
    if (first == size) return 1;
    char cause[ANKH_MESSAGE_SIZE];
    snprintf(cause, sizeof cause, "rank %d: %.2000s", rank, message);
    MPI_Bcast(cause, sizeof cause, MPI_CHAR, first, comm);
    fail(ANKH_NO_JVM, cause);
    return 0;
}

int ankh_make_plan_mpi(MPI_Comm comm, const ankh_options *options, const ankh_force_field *field,
                       const ankh_atoms *atoms, ankh_plan *plan) {
    return ankh_make_plan_mpi_with(comm, options, field, NULL, atoms, plan);
}

int ankh_make_plan_mpi_with(MPI_Comm comm, const ankh_options *options, const ankh_force_field *field,
                            const ankh_extras *extras, const ankh_atoms *atoms, ankh_plan *plan) {
    int inter = 1;
    if (plan) *plan = 0;
    if (!mpi_is_running()) return fail(ANKH_BAD_INPUT, "MPI is not initialized, or is finalized");
    if (comm != MPI_COMM_NULL && comm != (MPI_Comm)0) MPI_Comm_test_inter(comm, &inter);
    if (inter) return fail(ANKH_BAD_INPUT, "the communicator is null, or an intercommunicator");
    if (!all_have_jvm(comm)) return ANKH_NO_JVM;
    jlong bridge = ankh_bridge_open(comm);
    if (!bridge) return fail(ANKH_BROKEN, "MPI cannot duplicate the communicator");
    return call(MAKE_PLAN, bridge, (const void *[]){options, field, extras, atoms, plan});
}

int ankh_fortran_make_plan_with(int comm, const ankh_options *options, const ankh_force_field *field,
                                const ankh_extras *extras, const ankh_atoms *atoms, ankh_plan *plan) {
    MPI_Comm converted = mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL;
    return ankh_make_plan_mpi_with(converted, options, field, extras, atoms, plan);
}
#else
int ankh_fortran_make_plan_with(int comm, const ankh_options *options, const ankh_force_field *field,
                                const ankh_extras *extras, const ankh_atoms *atoms, ankh_plan *plan) {
    (void)comm, (void)options, (void)field, (void)extras, (void)atoms;
    *plan = 0;
    return fail(ANKH_BAD_INPUT, "this libankh was built without MPI");
}
#endif

int ankh_fortran_make_plan(int comm, const ankh_options *options, const ankh_force_field *field,
                           const ankh_atoms *atoms, ankh_plan *plan) {
    return ankh_fortran_make_plan_with(comm, options, field, NULL, atoms, plan);
}

int ankh_evaluate(ankh_plan plan, const ankh_atoms *atoms, ankh_results *results) {
    return call(EVALUATE, plan, (const void *[]){atoms, results});
}

int ankh_update(ankh_plan plan, const ankh_force_field *field) {
    return ankh_update_with(plan, field, NULL);
}

int ankh_update_with(ankh_plan plan, const ankh_force_field *field, const ankh_extras *extras) {
    return call(UPDATE, plan, (const void *[]){field, extras});
}

int ankh_reset_predictor(ankh_plan plan) {
    return call(RESET_PREDICTOR, plan, NULL);
}

int ankh_mark_trial(ankh_plan plan) {
    return call(MARK_TRIAL, plan, NULL);
}

int ankh_destroy(ankh_plan plan) {
    return call(DESTROY, plan, NULL);
}

int ankh_plan_count(ankh_plan plan, int *count) {
    return call(PLAN_COUNT, plan, (const void *[]){count});
}

int ankh_energy(ankh_plan plan, const char *term, double *energy) {
    return call(ENERGY, plan, (const void *[]){term, energy});
}

static const void *integer(int64_t value) {
    return (const void *)(intptr_t)value;
}

int ankh_group_energies(ankh_plan plan, int64_t count, const int *groups, int group_count, int row, double *energies) {
    return ankh_term_group_energies(plan, "permanent", count, groups, group_count, row, energies);
}

int ankh_term_group_energies(ankh_plan plan, const char *term, int64_t count, const int *groups, int group_count,
                             int row, double *energies) {
    return call(GROUP_ENERGIES, plan,
                (const void *[]){integer(count), groups, integer(group_count), integer(row), energies, term});
}

int ankh_term_atom_energies(ankh_plan plan, const char *term, int64_t count, double *energies) {
    return call(ATOM_ENERGIES, plan, (const void *[]){term, integer(count), energies});
}

int ankh_probe(ankh_plan plan, int64_t count, const double *points, double *potential, double *field) {
    return call(PROBE, plan, (const void *[]){integer(count), points, potential, field});
}

int ankh_make_map(ankh_plan plan, ankh_map *map) {
    return call(MAP, plan, (const void *[]){map});
}

int ankh_read(const ankh_force_field *files, int64_t *count, double *positions, double *box, int *boundary) {
    return call(READ, 0, (const void *[]){files, count, positions, box, boundary});
}

const char *ankh_message(void) {
    return message;
}

const char *ankh_log(void) {
    static _Thread_local char lines[8 * ANKH_MESSAGE_SIZE];
    lines[0] = '\0';
    if (has_called && call_with_text(LOG, 0, NULL, lines, sizeof lines) != ANKH_OK) lines[0] = '\0';
    return lines;
}

void ankh_fortran_refuse(const char *cause) {
    if (!refused) fail(ANKH_BAD_INPUT, cause);
    refused = 1;
}
