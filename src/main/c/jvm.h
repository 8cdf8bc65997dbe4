/* The JVM behind libankh. */
#ifndef ANKH_JVM_H
#define ANKH_JVM_H

#include <jni.h>

enum { ANKH_MESSAGE_SIZE = 2048, ANKH_PATH_SIZE = 8192 };

/* Starts a JVM unless the process has one. Returns this thread's access to it, or NULL and a message. */
JNIEnv *ankh_jvm_enter(char *message);

/* Returns org.ankh.binding.NativeEntry with its native methods bound, or NULL and a message. */
jclass ankh_jvm_entry(JNIEnv *env, char *message);

/* Clears the pending exception, and describes it after a prefix. */
void ankh_jvm_describe(JNIEnv *env, const char *prefix, char *message);

/* Writes the path of a file in share/ankh. It is found from the library's own path, so an installation can be moved. */
void ankh_installed_file(const char *name, char *path);

#endif
