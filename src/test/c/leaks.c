/* Prints what 10,000 calls add to the Java heap and to malloc's, in bytes, and to the threads and open files. */
#define _GNU_SOURCE
#include <mpi.h>

#include <dirent.h>
#include <dlfcn.h>
#include <jni.h>
#include <malloc.h>

#include "expect.h"

static long entries(const char *name) {
    DIR *directory = opendir(name);
    long count = 0;
    while (readdir(directory)) count++;
    closedir(directory);
    return count;
}

static long live_heap(void) {
    jint (*list)(JavaVM **, jsize, jsize *) = __extension__(jint(*)(JavaVM **, jsize, jsize *))
        dlsym(RTLD_DEFAULT, "JNI_GetCreatedJavaVMs");
    JavaVM *vm;
    jsize found;
    JNIEnv *env;
    EXPECT(list(&vm, 1, &found) == JNI_OK && (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_10) == JNI_OK);
    jclass type = (*env)->FindClass(env, "java/lang/Runtime");
    jobject runtime = (*env)->CallStaticObjectMethod(
        env, type, (*env)->GetStaticMethodID(env, type, "getRuntime", "()Ljava/lang/Runtime;"));
    (*env)->CallVoidMethod(env, runtime, (*env)->GetMethodID(env, type, "gc", "()V"));
    return (*env)->CallLongMethod(env, runtime, (*env)->GetMethodID(env, type, "totalMemory", "()J")) -
           (*env)->CallLongMethod(env, runtime, (*env)->GetMethodID(env, type, "freeMemory", "()J"));
}

static void measure(long *use) {
    use[0] = live_heap();
    use[1] = (long)(mallinfo2().uordblks + mallinfo2().hblkhd);
    use[2] = entries("/proc/self/task");
    use[3] = entries("/proc/self/fd");
}

/* Evaluations, with a refused one now and then, and a plan that comes and goes. */
static void calls(ankh_plan plan, ankh_force_field *field, ankh_atoms *atoms, int count) {
    double forces[6], virial[9];
    for (int call = 0; call < count; call++) {
        ankh_plan brief;
        OK(ankh_evaluate(plan, atoms, &(ankh_results){.forces = forces, .virial = virial}));
        if (call % 10 == 0) FAILS(ankh_evaluate(plan, NULL, &(ankh_results){0}), ANKH_BAD_INPUT, "");
        if (call % 100 > 0) continue;
        OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &(ankh_options){.method = ANKH_EWALD, .threads = 2}, field, atoms,
                              &brief));
        OK(ankh_destroy(brief));
    }
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    ankh_force_field field = {.count = 2, .charges = CHARGES};
    ankh_atoms atoms = {.count = 2 / ranks, .positions = IONS + 3 * rank, .indices = (int64_t[]){rank, 1},
                        .boundary = ANKH_OPEN};
    ankh_plan plan;
    long before[4], after[4];
    OK(ankh_make_plan_mpi(MPI_COMM_WORLD, &PLAIN, &field, &atoms, &plan));
    calls(plan, &field, &atoms, 3000);
    measure(before);
    calls(plan, &field, &atoms, 10000);
    measure(after);
    long java = after[0] - before[0], native = after[1] - before[1];
    long threads = after[2] - before[2], files = after[3] - before[3];
    /* The JVM itself uses malloc now and then, but a leak shows in every round. */
    for (int round = 1; round < 3; round++) {
        long start = after[1];
        calls(plan, &field, &atoms, 10000);
        measure(after);
        if (after[1] - start < native) native = after[1] - start;
    }
    printf("%ld %ld %ld %ld\n", java, native, threads, files);
    OK(ankh_destroy(plan));
    return MPI_Finalize();
}
