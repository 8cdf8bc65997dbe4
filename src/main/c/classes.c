/* Loads ANKH's classes into the JVM, and gives them access to the caller's memory. */
#define _GNU_SOURCE
#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "jvm.h"
#include "layout.h"
#ifdef ANKH_WITH_MPI
#include "bridge.h"
#endif

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static jclass entry;

static jobject view(JNIEnv *env, jclass type, jlong address, jint bytes) {
    (void)type;
    return (*env)->NewDirectByteBuffer(env, (void *)(intptr_t)address, bytes);
}

static jint text_length(JNIEnv *env, jclass type, jlong address) {
    (void)env, (void)type;
    return (jint)strnlen((const char *)(intptr_t)address, INT_MAX);
}

/* These helpers do nothing while an exception is pending, so that a chain of them needs one check. */

static jclass find(JNIEnv *env, const char *name) {
    return (*env)->ExceptionCheck(env) ? NULL : (*env)->FindClass(env, name);
}

static jstring text(JNIEnv *env, const char *characters) {
    return (*env)->ExceptionCheck(env) ? NULL : (*env)->NewStringUTF(env, characters);
}

/* Calls a method of an object, a static method if there is none, or the constructor "<init>". */
static jobject invoke(JNIEnv *env, const char *class_name, jobject object, const char *name, const char *signature,
                      jobject argument) {
    jclass type = find(env, class_name);
    if (!type) return NULL;
    if (!object && *name != '<') {
        jmethodID method = (*env)->GetStaticMethodID(env, type, name, signature);
        return method ? (*env)->CallStaticObjectMethod(env, type, method, argument) : NULL;
    }
    jmethodID method = (*env)->GetMethodID(env, type, name, signature);
    if (!method) return NULL;
    return object ? (*env)->CallObjectMethod(env, object, method, argument)
                  : (*env)->NewObject(env, type, method, argument);
}

static void set_url(JNIEnv *env, jobjectArray urls, jsize index, const char *path) {
    if ((*env)->ExceptionCheck(env) || (*env)->PushLocalFrame(env, 16) != 0) return;
    jobject file = invoke(env, "java/io/File", NULL, "<init>", "(Ljava/lang/String;)V", text(env, path));
    jobject uri = invoke(env, "java/io/File", file, "toURI", "()Ljava/net/URI;", NULL);
    jobject url = invoke(env, "java/net/URI", uri, "toURL", "()Ljava/net/URL;", NULL);
    if (!(*env)->ExceptionCheck(env)) (*env)->SetObjectArrayElement(env, urls, index, url);
    (*env)->PopLocalFrame(env, NULL);
}

/* A loader for ANKH's jar, and for the jars and folders in ANKH_CLASSPATH, which may hold further energy terms. */
static jobject class_loader(JNIEnv *env, const char *jar) {
    const char *more = getenv("ANKH_CLASSPATH") ? getenv("ANKH_CLASSPATH") : "";
    jsize count = 1;
    for (const char *at = more; *(at += strspn(at, ":")); at += strcspn(at, ":")) count++;
    jclass url_type = find(env, "java/net/URL");
    jobjectArray urls = url_type ? (*env)->NewObjectArray(env, count, url_type, NULL) : NULL;
    set_url(env, urls, 0, jar);
    for (jsize index = 1; index < count; index++) {
        char path[ANKH_PATH_SIZE];
        more += strspn(more, ":");
        int length = (int)strcspn(more, ":");
        snprintf(path, sizeof path, "%.*s", length, more);
        set_url(env, urls, index, path);
        more += length;
    }
    return invoke(env, "java/net/URLClassLoader", NULL, "<init>", "([Ljava/net/URL;)V", urls);
}

static jclass load(JNIEnv *env, jobject loader, const char *name) {
    return invoke(env, "java/lang/ClassLoader", loader, "loadClass", "(Ljava/lang/String;)Ljava/lang/Class;",
                  text(env, name));
}

static jclass load_entry(JNIEnv *env, const char *jar) {
    /* Unlike --add-modules, this prints no warning, and works in a JVM that is running. */
    invoke(env, "jdk/internal/module/Modules", NULL, "loadModule", "(Ljava/lang/String;)Ljava/lang/Module;",
           text(env, "jdk.incubator.vector"));
    (*env)->ExceptionClear(env);
    jobject loader = class_loader(env, jar);
    const JNINativeMethod methods[] = {{"view", "(JI)Ljava/nio/ByteBuffer;", __extension__(void *) view},
                                       {"textLength", "(J)I", __extension__(void *) text_length}};
    jclass memory = load(env, loader, "org.ankh.binding.NativeMemory");
    if ((*env)->ExceptionCheck(env) || (*env)->RegisterNatives(env, memory, methods, 2) != 0) return NULL;
    jclass structs = load(env, loader, "org.ankh.binding.NativeStruct");
    if ((*env)->ExceptionCheck(env) || ankh_layout_register(env, structs) != 0) return NULL;
#ifdef ANKH_WITH_MPI
    jclass communicator = load(env, loader, "org.ankh.parallel.NativeCommunicator");
    if ((*env)->ExceptionCheck(env) || ankh_bridge_register(env, communicator) != 0) return NULL;
#endif
    jclass found = load(env, loader, "org.ankh.binding.NativeEntry");
    return (*env)->ExceptionCheck(env) ? NULL : (*env)->NewGlobalRef(env, found);
}

jclass ankh_jvm_entry(JNIEnv *env, char *message) {
    char jar[ANKH_PATH_SIZE];
    pthread_mutex_lock(&lock);
    if (!entry) ankh_installed_file("ankh.jar", jar);
    if (!entry && access(jar, R_OK) != 0) {
        snprintf(message, ANKH_MESSAGE_SIZE, "cannot read %.2000s", jar);
    } else if (!entry && (*env)->PushLocalFrame(env, 64) == 0) {
        entry = load_entry(env, jar);
        if (!entry) ankh_jvm_describe(env, "cannot load ANKH, which needs Java 17 or later", message);
        (*env)->PopLocalFrame(env, NULL);
    }
    jclass found = entry;
    pthread_mutex_unlock(&lock);
    return found;
}

void ankh_jvm_describe(JNIEnv *env, const char *prefix, char *message) {
    snprintf(message, ANKH_MESSAGE_SIZE, "%s", prefix);
    jthrowable problem = (*env)->ExceptionOccurred(env);
    (*env)->ExceptionClear(env);
    if (problem && (*env)->PushLocalFrame(env, 4) == 0) {
        jstring words = invoke(env, "java/lang/Object", problem, "toString", "()Ljava/lang/String;", NULL);
        const char *cause = (*env)->ExceptionCheck(env) ? NULL : (*env)->GetStringUTFChars(env, words, NULL);
        if (cause) {
            snprintf(message, ANKH_MESSAGE_SIZE, "%s: %s", prefix, cause);
            (*env)->ReleaseStringUTFChars(env, words, cause);
        }
        (*env)->PopLocalFrame(env, NULL);
    }
    (*env)->ExceptionClear(env);
    (*env)->DeleteLocalRef(env, problem);
}
