/*
 * Carries the messages of the Java class NativeCommunicator over MPI. It is part of libankh, and also builds alone, for
 * a JVM that mpirun started:
 *
 *     mpicc -O2 -shared -fPIC -DANKH_BRIDGE_ALONE -I$JAVA_HOME/include -I$JAVA_HOME/include/linux bridge.c
 */
#define _GNU_SOURCE
#include "bridge.h"

#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The largest tag that every MPI has. A message with it says that its sender has given up. */
enum { FAILED_TAG = 32767 };

/* After this many polls, a waiting rank looks for a failed rank and offers its core to other threads. */
enum { POLLS = 64 };

/* Holds a message while it is sent or received. Its memory is reused once MPI is done with it. */
typedef struct {
    MPI_Request request;
    double *values;
    jint capacity;
} buffer;

typedef struct {
    MPI_Comm comm;
    buffer *outbox;
    int buffers;
    buffer inbox;
    int failed;
} bridge;

static bridge *bridge_at(jlong handle) {
    return (bridge *)(intptr_t)handle;
}

static void raise_failure(JNIEnv *env, const char *message) {
    jclass type = (*env)->FindClass(env, "java/lang/IllegalStateException");
    if (type) (*env)->ThrowNew(env, type, message);
}

/* Whether an MPI call succeeded. If not, an exception is pending. */
static int check(JNIEnv *env, int code) {
    if (code == MPI_SUCCESS) return 1;
    char cause[MPI_MAX_ERROR_STRING] = "", message[MPI_MAX_ERROR_STRING + 16];
    int length;
    MPI_Error_string(code, cause, &length);
    snprintf(message, sizeof message, "MPI failed: %s", cause);
    raise_failure(env, message);
    return 0;
}

static int finalized(void) {
    int ended;
    MPI_Finalized(&ended);
    return ended;
}

static int usable(JNIEnv *env) {
    if (!finalized()) return 1;
    raise_failure(env, "MPI has been finalized");
    return 0;
}

static int reserve(JNIEnv *env, buffer *into, jint count) {
    if (count <= into->capacity && into->values) return 1;
    free(into->values);
    into->capacity = count < INT32_MAX / 2 ? count + count / 4 + 1 : count;
    into->values = malloc(sizeof(double) * (size_t)into->capacity);
    if (!into->values) raise_failure(env, "there is no memory for a message");
    return into->values != NULL;
}

/* One round of waiting. Returns 0, with an exception pending, once a rank has failed. */
static int keep_waiting(JNIEnv *env, bridge *link, unsigned round) {
    if (round % POLLS != POLLS - 1) return 1;
    MPI_Status status;
    int found;
    if (!check(env, MPI_Iprobe(MPI_ANY_SOURCE, FAILED_TAG, link->comm, &found, &status))) return 0;
    if (found) {
        char message[48];
        snprintf(message, sizeof message, "rank %d has failed", status.MPI_SOURCE);
        link->failed = 1;
        raise_failure(env, message);
        return 0;
    }
    sched_yield();
    return 1;
}

/* A buffer that MPI is done with: the smallest that is large enough, or else the largest, or else a new one. */
static buffer *idle_buffer(JNIEnv *env, bridge *link, jint count) {
    buffer *best = NULL;
    for (int pass = 0; pass < 2 && !best; pass++) {
        for (buffer *next = link->outbox; next < link->outbox + link->buffers; next++) {
            int done = next->request == MPI_REQUEST_NULL;
            if (pass == 1 && !check(env, MPI_Test(&next->request, &done, MPI_STATUS_IGNORE))) return NULL;
            if (done &&
                (!best || (best->capacity < count ? next->capacity > best->capacity
                                                  : next->capacity >= count && next->capacity < best->capacity)))
                best = next;
        }
    }
    if (best) return best;
    buffer *grown = realloc(link->outbox, sizeof(buffer) * (size_t)(link->buffers + 1));
    if (!grown) {
        raise_failure(env, "there is no memory for a message");
        return NULL;
    }
    link->outbox = grown;
    grown[link->buffers] = (buffer){.request = MPI_REQUEST_NULL};
    return &grown[link->buffers++];
}

static void post(JNIEnv *env, jclass type, jlong handle, jint to, jint tag, jdoubleArray values, jint count) {
    (void)type;
    bridge *link = bridge_at(handle);
    buffer *copy = usable(env) ? idle_buffer(env, link, count) : NULL;
    if (!copy || !reserve(env, copy, count)) return;
    (*env)->GetDoubleArrayRegion(env, values, 0, count, copy->values);
    if ((*env)->ExceptionCheck(env)) return;
    check(env, MPI_Isend(copy->values, count, MPI_DOUBLE, to, tag, link->comm, &copy->request));
}

static jint await(JNIEnv *env, jclass type, jlong handle, jint from, jint tag) {
    (void)type;
    bridge *link = bridge_at(handle);
    MPI_Status status;
    int found = 0, count = 0;
    if (!usable(env)) return 0;
    for (unsigned round = 0; !found; round++) {
        if (!check(env, MPI_Iprobe(from, tag, link->comm, &found, &status))) return 0;
        if (!found && !keep_waiting(env, link, round)) return 0;
    }
    check(env, MPI_Get_count(&status, MPI_DOUBLE, &count));
    return count;
}

static int complete(JNIEnv *env, bridge *link, MPI_Request *request) {
    for (unsigned round = 0; *request != MPI_REQUEST_NULL; round++) {
        int done;
        if (!check(env, MPI_Test(request, &done, MPI_STATUS_IGNORE))) return 0;
        if (!done && !keep_waiting(env, link, round)) return 0;
    }
    return 1;
}

static void take(JNIEnv *env, jclass type, jlong handle, jint from, jint tag, jdoubleArray values, jint count) {
    (void)type;
    bridge *link = bridge_at(handle);
    buffer *inbox = &link->inbox;
    if (reserve(env, inbox, count) &&
        check(env, MPI_Irecv(inbox->values, count, MPI_DOUBLE, from, tag, link->comm, &inbox->request)) &&
        complete(env, link, &inbox->request))
        (*env)->SetDoubleArrayRegion(env, values, 0, count, inbox->values);
}

static void drain(JNIEnv *env, jclass type, jlong handle) {
    (void)type;
    bridge *link = bridge_at(handle);
    if (!usable(env)) return;
    for (int i = 0; i < link->buffers && complete(env, link, &link->outbox[i].request); i++) {
    }
}

static void announce_failure(JNIEnv *env, jclass type, jlong handle) {
    (void)env, (void)type;
    bridge *link = bridge_at(handle);
    int rank, size, known = link->failed;
    link->failed = 1;
    if (known || finalized()) return;
    MPI_Comm_rank(link->comm, &rank);
    MPI_Comm_size(link->comm, &size);
    for (int to = 0; to < size; to++) {
        MPI_Request request;
        if (to != rank && MPI_Isend(NULL, 0, MPI_DOUBLE, to, FAILED_TAG, link->comm, &request) == MPI_SUCCESS)
            MPI_Request_free(&request);
    }
}

/* After a failure, the busy buffers and the communicator are not freed: MPI may still use a buffer, and a new
 * communicator must not inherit unread messages. */
static void release(JNIEnv *env, jclass type, jlong handle) {
    (void)env, (void)type;
    bridge *link = bridge_at(handle);
    for (int i = 0; i < link->buffers; i++) {
        if (link->outbox[i].request == MPI_REQUEST_NULL) free(link->outbox[i].values);
    }
    if (link->inbox.request == MPI_REQUEST_NULL) free(link->inbox.values);
    if (!link->failed && !finalized()) MPI_Comm_free(&link->comm);
    free(link->outbox);
    free(link);
}

static jint rank_of(JNIEnv *env, jclass type, jlong handle) {
    (void)type;
    int rank = 0;
    check(env, MPI_Comm_rank(bridge_at(handle)->comm, &rank));
    return rank;
}

static jint size_of(JNIEnv *env, jclass type, jlong handle) {
    (void)type;
    int size = 0;
    check(env, MPI_Comm_size(bridge_at(handle)->comm, &size));
    return size;
}

/* Counts the ranks of this host that may run on any of this one's cores. A launcher may have bound each to its own. */
static jint size_on_host(JNIEnv *env, jclass type, jlong handle) {
    (void)type;
    MPI_Comm host;
    int size = 0;
    if (check(env, MPI_Comm_split_type(bridge_at(handle)->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host))) {
        int ranks;
        cpu_set_t own, shared;
        MPI_Comm_size(host, &ranks);
        if (sched_getaffinity(0, sizeof own, &own) != 0) memset(&own, 0xff, sizeof own);
        for (int rank = 0; rank < ranks; rank++) {
            shared = own;
            MPI_Bcast(&shared, sizeof shared, MPI_BYTE, rank, host);
            CPU_AND(&shared, &shared, &own);
            size += CPU_COUNT(&shared) > 0;
        }
        MPI_Comm_free(&host);
    }
    return size;
}

jlong ankh_bridge_open(MPI_Comm comm) {
    MPI_Comm own;
    if (MPI_Comm_dup(comm, &own) != MPI_SUCCESS) return 0;
    MPI_Comm_set_errhandler(own, MPI_ERRORS_RETURN);
    bridge *link = malloc(sizeof *link);
    if (link) *link = (bridge){.comm = own, .inbox = {.request = MPI_REQUEST_NULL}};
    return (jlong)(intptr_t)link;
}

/* The JVM needs the fault signals, which MPI, UCX and PSM would take in order to print a backtrace. */
static jlong start_world(JNIEnv *env, jclass type) {
    (void)type;
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    struct sigaction actions[4];
    int started, provided, code = MPI_SUCCESS;
    MPI_Initialized(&started);
    setenv("UCX_ERROR_SIGNALS", "", 1);
    setenv("IPATH_NO_BACKTRACE", "1", 0);
    setenv("HFI_NO_BACKTRACE", "1", 0);
    for (int i = 0; i < 4; i++) sigaction(faults[i], NULL, &actions[i]);
    if (!started) code = MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    for (int i = 0; i < 4; i++) sigaction(faults[i], &actions[i], NULL);
    if (!check(env, code)) return 0;
    jlong handle = ankh_bridge_open(MPI_COMM_WORLD);
    if (!handle) raise_failure(env, "MPI cannot duplicate MPI_COMM_WORLD");
    return handle;
}

static void end_world(JNIEnv *env, jclass type) {
    (void)type;
    if (!finalized()) check(env, MPI_Finalize());
}

int ankh_bridge_register(JNIEnv *env, jclass type) {
#define METHOD(name, signature, function) {name, signature, __extension__(void *) function}
    const JNINativeMethod methods[] = {
        METHOD("post", "(JII[DI)V", post),
        METHOD("await", "(JII)I", await),
        METHOD("take", "(JII[DI)V", take),
        METHOD("drain", "(J)V", drain),
        METHOD("announceFailure", "(J)V", announce_failure),
        METHOD("release", "(J)V", release),
        METHOD("rankOf", "(J)I", rank_of),
        METHOD("sizeOf", "(J)I", size_of),
        METHOD("sizeOnHost", "(J)I", size_on_host),
        METHOD("startWorld", "()J", start_world),
        METHOD("endWorld", "()V", end_world),
    };
    return (*env)->RegisterNatives(env, type, methods, sizeof methods / sizeof *methods);
}

#ifdef ANKH_BRIDGE_ALONE
JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *vm, void *reserved) {
    (void)reserved;
    JNIEnv *env;
    if ((*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_10) != JNI_OK) return JNI_ERR;
    jclass type = (*env)->FindClass(env, "org/ankh/parallel/NativeCommunicator");
    return type && ankh_bridge_register(env, type) == 0 ? JNI_VERSION_10 : JNI_ERR;
}
#endif
