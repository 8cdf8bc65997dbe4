/* The host's process stays its own: host signals | crash | state | join */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fenv.h>
#include <jni.h>
#include <locale.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "expect.h"

static volatile sig_atomic_t received[NSIG], late_faults;
static sigjmp_buf recovery;
static struct sigaction before_late;
static ankh_plan plan;

static void count(int number) {
    received[number]++;
    if (number == SIGSEGV) siglongjmp(recovery, 1);
}

static void count_and_pass_on(int number, siginfo_t *info, void *context) {
    late_faults++;
    before_late.sa_sigaction(number, info, context);
}

static void fault(void) {
    volatile char *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (!sigsetjmp(recovery, 1)) *forbidden = 1;
}

static JNIEnv *java(void) {
    jint (*list)(JavaVM **, jsize, jsize *) = __extension__(jint(*)(JavaVM **, jsize, jsize *))
        dlsym(RTLD_DEFAULT, "JNI_GetCreatedJavaVMs");
    JavaVM *vm;
    jsize found;
    void *env;
    EXPECT(list(&vm, 1, &found) == JNI_OK && (*vm)->GetEnv(vm, &env, JNI_VERSION_10) == JNI_OK);
    return env;
}

/* The interpreter finds a null reference by the fault that it causes. */
static void fault_in_java(void) {
    JNIEnv *env = java();
    jclass type = (*env)->FindClass(env, "java/lang/String");
    (*env)->CallStaticObjectMethod(env, type, (*env)->GetStaticMethodID(env, type, "valueOf", "([C)Ljava/lang/String;"),
                                   NULL);
    EXPECT((*env)->ExceptionCheck(env));
    (*env)->ExceptionClear(env);
}

static void expect_bounds_checks(void) {
    JNIEnv *env = java();
    jclass type = (*env)->FindClass(env, "java/lang/System");
    jmethodID get = (*env)->GetStaticMethodID(env, type, "getProperty", "(Ljava/lang/String;)Ljava/lang/String;");
    jstring name = (*env)->NewStringUTF(env, "jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK");
    EXPECT(strcmp((*env)->GetStringUTFChars(env, (*env)->CallStaticObjectMethod(env, type, get, name), NULL), "2") == 0);
}

static void signals(void) {
    const int numbers[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2,
                           SIGPIPE, SIGALRM, SIGXCPU, SIGXFSZ, SIGFPE};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) signal(numbers[i], count);
    signal(SIGSEGV, count);
    OK(ankh_make_plan(&(ankh_options){.method = ANKH_EWALD, .threads = 2}, NULL, &SALT, &plan));
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        kill(getpid(), numbers[i]);
        EXPECT(received[numbers[i]] == 1);
    }
    fault_in_java();
    fault();
    EXPECT(received[SIGSEGV] == 1);
    expect_bounds_checks();

    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = count_and_pass_on, .sa_flags = SA_SIGINFO}, &before_late);
    expect_salt(plan);
    fault_in_java();
    fault();
    EXPECT(late_faults == 1 && received[SIGSEGV] == 2);
    sigaction(SIGSEGV, &before_late, NULL);
    fault();
    EXPECT(late_faults == 1 && received[SIGSEGV] == 3);

    /* A host that waits for a signal gets it, as no thread of the JVM takes it. */
    sigset_t waited;
    sigemptyset(&waited);
    sigaddset(&waited, SIGUSR1);
    sigprocmask(SIG_BLOCK, &waited, NULL);
    kill(getpid(), SIGUSR1);
    EXPECT(sigtimedwait(&waited, NULL, &(struct timespec){.tv_sec = 10}) == SIGUSR1);
}

static void *on_thread(void *unused) {
    for (int call = 0; call < 20; call++) expect_salt(plan);
    return unused;
}

static void deep_in_the_stack(void) {
    volatile char automatic[6 << 20];
    for (size_t i = 0; i < sizeof automatic; i += 1024) automatic[i] = 1;
    expect_salt(plan);
}

static void state(void) {
    setenv("LC_ALL", "C.UTF-8", 1);
    fesetround(FE_UPWARD);
    feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
    int traps = fegetexcept();
    OK(ankh_make_plan(&PLAIN, NULL, &SALT, &plan));
    EXPECT(strcmp(setlocale(LC_ALL, NULL), "C") == 0);
    deep_in_the_stack();
    pthread_t threads[3];
    for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, on_thread, NULL);
    for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
    EXPECT(fegetround() == FE_UPWARD && fegetexcept() == traps);
    int status;
    if (fork() == 0) _exit(ankh_destroy(plan) == ANKH_NO_JVM && strstr(ankh_message(), "fork") ? 0 : 1);
    EXPECT(wait(&status) > 0 && status == 0);
    OK(ankh_destroy(plan));
}

static void join(const char *library) {
    jint (*create)(JavaVM **, void **, void *) = __extension__(jint(*)(JavaVM **, void **, void *))
        dlsym(dlopen(library, RTLD_NOW), "JNI_CreateJavaVM");
    JavaVM *vm;
    void *env;
    JavaVMOption checked = {"-Xcheck:jni", NULL};
    EXPECT(create(&vm, &env, &(JavaVMInitArgs){JNI_VERSION_10, 1, &checked, JNI_FALSE}) == JNI_OK);
    setenv("JAVA_HOME", "/nonexistent", 1);
    OK(ankh_make_plan(&PLAIN, NULL, &SALT, &plan));
    for (int call = 0; call < 100; call++) expect_salt(plan);
}

int main(int argc, char **argv) {
    EXPECT(argc > 1);
    if (strcmp(argv[1], "signals") == 0) signals();
    if (strcmp(argv[1], "state") == 0) state();
    if (strcmp(argv[1], "join") == 0) join(argv[2]);
    if (strcmp(argv[1], "crash") == 0) {
        OK(ankh_make_plan(&PLAIN, NULL, &SALT, &plan));
        fault();
    }
    EXPECT(plan != 0);
    return 0;
}
