/* Finds, starts or joins the JVM, so that the host notices as little of it as possible. */
#define _GNU_SOURCE
#include "jvm.h"

#include <dlfcn.h>
#include <fenv.h>
#include <limits.h>
#include <jvmti.h>
#include <locale.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "signals.h"

typedef jint (*create_function)(JavaVM **, void **, void *);
typedef jint (*list_function)(JavaVM **, jsize, jsize *);

enum { MAX_FLAGS = 128, MEGABYTE = 1 << 20 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static JavaVM *vm;
static pid_t owner;
static pthread_key_t attachment;

/* A process gets one attempt to create a JVM. */
static struct {
    int attempted;
    create_function create;
    JavaVMOption flags[MAX_FLAGS];
    int flag_count;
    pthread_t thread;
    sem_t done;
    char output[ANKH_MESSAGE_SIZE / 2];
} start;

static char library_directory[PATH_MAX];

/* Runs when the library is loaded, because its path may be relative and the host may change directory later. */
__attribute__((constructor)) static void locate_library(void) {
    Dl_info self;
    if (dladdr(&lock, &self) && realpath(self.dli_fname, library_directory)) *strrchr(library_directory, '/') = '\0';
}

void ankh_installed_file(const char *name, char *path) {
    snprintf(path, ANKH_PATH_SIZE, "%s/%s/%s", library_directory, ANKH_DATA_FROM_LIBRARY, name);
}

static void add_flag(char *text, void *hook) {
    if (start.flag_count < MAX_FLAGS) start.flags[start.flag_count++] = (JavaVMOption){text, hook};
}

static jint JNICALL keep_output(FILE *stream, const char *format, va_list arguments) {
    (void)stream;
    size_t used = strlen(start.output);
    return vm ? 0 : vsnprintf(start.output + used, sizeof start.output - used, format, arguments);
}

/* A JVM that cannot start would end the process. This hook parks the starting thread instead. */
static void JNICALL stop_thread(void) {
    if (vm) return;
    sem_post(&start.done);
    for (;;) pause();
}

static void JNICALL stop_thread_on_exit(jint status) {
    (void)status;
    stop_thread();
}

static int has_avx512(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx512vl");
#else
    return 0;
#endif
}

static int names_collector(const char *flags) {
    for (const char *at = flags; at && (at = strstr(at, "-XX:+Use")); at++) {
        if (strncmp(at + strcspn(at, " \t\n") - 2, "GC", 2) == 0) return 1;
    }
    return 0;
}

/* The JVM takes -Xss for the size of the main thread's stack too, and Fortran programs use much of theirs. */
static char *stack_flag(void) {
    static char flag[32];
    struct rlimit stack = {0};
    getrlimit(RLIMIT_STACK, &stack);
    rlim_t megabytes = stack.rlim_cur / MEGABYTE;
    snprintf(flag, sizeof flag, "-Xss%dm", megabytes < 8 ? 8 : megabytes > 1024 ? 1024 : (int)megabytes);
    return flag;
}

/* Splits a text into flags. They point into it, so it must never be freed. */
static void add_words(char *text) {
    for (char *word; text && (word = strsep(&text, " \t\n"));) {
        if (*word) add_flag(word, NULL);
    }
}

static void add_file(const char *name) {
    char path[ANKH_PATH_SIZE], line[1024];
    ankh_installed_file(name, path);
    FILE *file = fopen(path, "r");
    while (file && fgets(line, sizeof line, file)) {
        if (*line == '-') add_words(strdup(line));
    }
    if (file) fclose(file);
}

/* Objects are aligned to the width of a vector. The serial collector needs no threads that compete with the ranks. */
static void choose_flags(void) {
    const char *extra = getenv("ANKH_JAVA_OPTS");
    add_flag("vfprintf", __extension__(void *) keep_output);
    add_flag("abort", __extension__(void *) stop_thread);
    add_flag("exit", __extension__(void *) stop_thread_on_exit);
    add_file("conf/jvm.options");
    add_file("conf/jvm-long.options");
    add_file("conf/jvm-hosted.options");
    add_words(strdup("-XX:-UseSignalChaining -XX:+AllowUserSignalHandlers"));
    add_words(strdup(has_avx512() ? "-XX:ObjectAlignmentInBytes=64 -XX:UseAVX=3" : "-XX:ObjectAlignmentInBytes=32"));
    add_flag(stack_flag(), NULL);
    if (access("/sys/kernel/mm/transparent_hugepage", F_OK) == 0) add_flag("-XX:+UseTransparentHugePages", NULL);
    if (!names_collector(extra) && !names_collector(getenv("JAVA_TOOL_OPTIONS"))) add_flag("-XX:+UseSerialGC", NULL);
    if (extra) add_words(strdup(extra));
}

static void block_host_signals(void) {
    sigset_t blocked;
    sigfillset(&blocked);
    ankh_signals_remove_faults(&blocked);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
}

/* Keeps the host's signals away from ANKH's Java threads, which inherit the signal mask of the calling thread. */
static void JNICALL on_thread_start(jvmtiEnv *tools, JNIEnv *env, jthread thread) {
    jvmtiThreadInfo about;
    (void)env;
    if ((*tools)->GetThreadInfo(tools, thread, &about) != JVMTI_ERROR_NONE) return;
    if (strncmp(about.name, "ankh-", 5) == 0 || strcmp(about.name, "Common-Cleaner") == 0) block_host_signals();
    (*tools)->Deallocate(tools, (unsigned char *)about.name);
}

static void watch_threads(JavaVM *created) {
    jvmtiEnv *tools;
    if ((*created)->GetEnv(created, (void **)&tools, JVMTI_VERSION_1_2) != JNI_OK) return;
    jvmtiEventCallbacks callbacks = {.ThreadStart = on_thread_start};
    (*tools)->SetEventCallbacks(tools, &callbacks, sizeof callbacks);
    (*tools)->SetEventNotificationMode(tools, JVMTI_ENABLE, JVMTI_EVENT_THREAD_START, NULL);
}

/* Runs on a thread of its own, whose state the JVM's threads inherit: host signals blocked, no floating-point traps. */
static void *create_vm(void *unused) {
    block_host_signals();
    fesetenv(FE_DFL_ENV);
    JavaVMInitArgs arguments = {JNI_VERSION_10, start.flag_count, start.flags, JNI_FALSE};
    JavaVM *created;
    void *env;
    if (start.create(&created, &env, &arguments) == JNI_OK) {
        watch_threads(created);
        (*created)->DetachCurrentThread(created);
        vm = created;
    }
    sem_post(&start.done);
    return unused;
}

/* UCX, PSM and PSM2 take SIGSEGV from the JVM when MPI loads them, unless these variables are set by then. */
static void keep_faults_from_mpi(void) {
    setenv("UCX_ERROR_SIGNALS", "", 0);
    setenv("IPATH_NO_BACKTRACE", "1", 0);
    setenv("HFI_NO_BACKTRACE", "1", 0);
}

static void start_vm(void *library) {
    char *locale = strdup(setlocale(LC_ALL, NULL));
    start.attempted = 1;
    start.create = __extension__(create_function) dlsym(library, "JNI_CreateJavaVM");
    choose_flags();
    keep_faults_from_mpi();
    sem_init(&start.done, 0, 0);
    ankh_signals_save();
    if (start.create && pthread_create(&start.thread, NULL, create_vm, NULL) == 0) {
        pthread_detach(start.thread);
        while (sem_wait(&start.done) != 0) {
        }
    }
    ankh_signals_restore(vm ? __extension__(ankh_fault_filter) dlsym(library, "JVM_handle_linux_signal") : NULL);
    if (locale) setlocale(LC_ALL, locale);
    free(locale);
    for (char *at = start.output; (at = strchr(at, '\n'));) *at = at[1] ? ' ' : '\0';
}

static void *open_in(const char *home) {
    char path[PATH_MAX + 32];
    snprintf(path, sizeof path, "%s/lib/server/libjvm.so", home);
    return dlopen(path, RTLD_NOW | RTLD_GLOBAL);
}

/* The home of the first java on PATH, or else of the JDK that built the library. */
static void default_home(char *home) {
    for (const char *at = getenv("PATH"); at && *at; at += *at == ':') {
        char java[PATH_MAX];
        int length = (int)strcspn(at, ":");
        snprintf(java, sizeof java, "%.*s/java", length, at);
        at += length;
        if (access(java, X_OK) == 0 && realpath(java, home) && strlen(home) > strlen("/bin/java")) {
            home[strlen(home) - strlen("/bin/java")] = '\0';
            return;
        }
    }
    strcpy(home, ANKH_BUILD_JAVA_HOME);
}

static void *open_library(char *message) {
    void *library = dlopen("libjvm.so", RTLD_NOW | RTLD_NOLOAD);
    const char *named = getenv("JAVA_HOME");
    char home[PATH_MAX];
    if (!library && named && *named) {
        library = open_in(named);
    } else if (!library) {
        default_home(home);
        library = open_in(home);
        if (!library) library = open_in(ANKH_BUILD_JAVA_HOME);
    }
    if (!library)
        snprintf(message, ANKH_MESSAGE_SIZE, "ANKH needs Java 17 or later, on PATH or in JAVA_HOME: %s", dlerror());
    return library;
}

static void detach(void *unused) {
    (void)unused;
    (*vm)->DetachCurrentThread(vm);
}

static void find_vm(char *message) {
    void *library = start.attempted ? NULL : open_library(message);
    if (library) {
        list_function list = __extension__(list_function) dlsym(library, "JNI_GetCreatedJavaVMs");
        jsize count = 0;
        if (!list || list(&vm, 1, &count) != JNI_OK || count == 0) {
            vm = NULL;
            start_vm(library);
        }
    }
    if (vm) {
        owner = getpid();
        pthread_key_create(&attachment, detach);
    } else if (start.attempted) {
        snprintf(message, ANKH_MESSAGE_SIZE, "the JVM did not start; it must be Java 17 or later. %s", start.output);
    }
}

JNIEnv *ankh_jvm_enter(char *message) {
    if (owner && owner != getpid()) {
        snprintf(message, ANKH_MESSAGE_SIZE, "a JVM does not survive fork: fork before the first call of ANKH");
        return NULL;
    }
    pthread_mutex_lock(&lock);
    if (!vm) find_vm(message);
    ankh_signals_guard();
    JavaVM *found = vm;
    pthread_mutex_unlock(&lock);
    void *env = NULL;
    if (!found || (*found)->GetEnv(found, &env, JNI_VERSION_10) == JNI_OK) return env;
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    if ((*found)->AttachCurrentThreadAsDaemon(found, &env, NULL) == JNI_OK) {
        pthread_setspecific(attachment, env);
    } else {
        snprintf(message, ANKH_MESSAGE_SIZE, "the JVM refuses this thread, whose stack may be too small");
    }
    ankh_signals_remove_faults(&blocked);
    pthread_sigmask(SIG_SETMASK, &blocked, NULL);
    return env;
}
