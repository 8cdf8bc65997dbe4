/* Loads ANKH's classes into the JVM, and gives them access to the caller's memory. */
#define _GNU_SOURCE
#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "jvm.h"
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

static jobject jar_loader(JNIEnv *env, const char *jar) {
    jobject file = invoke(env, "java/io/File", NULL, "<init>", "(Ljava/lang/String;)V", text(env, jar));
    jobject uri = invoke(env, "java/io/File", file, "toURI", "()Ljava/net/URI;", NULL);
    jobject url = invoke(env, "java/net/URI", uri, "toURL", "()Ljava/net/URL;", NULL);
    jclass url_type = find(env, "java/net/URL");
    jobject urls = url_type ? (*env)->NewObjectArray(env, 1, url_type, url) : NULL;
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
    jobject loader = jar_loader(env, jar);
    const JNINativeMethod methods[] = {{"view", "(JI)Ljava/nio/ByteBuffer;", __extension__(void *) view},
                                       {"textLength", "(J)I", __extension__(void *) text_length}};
    jclass memory = load(env, loader, "org.ankh.binding.NativeMemory");
    if ((*env)->ExceptionCheck(env) || (*env)->RegisterNatives(env, memory, methods, 2) != 0) return NULL;
#ifdef ANKH_WITH_MPI
    jclass communicator = load(env, loader, "org.ankh.comm.NativeCommunicator");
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
