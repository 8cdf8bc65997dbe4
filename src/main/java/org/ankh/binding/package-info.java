/** The Java side of libankh: reads the structs of {@code ankh.h}, and calls the public API. */
package org.ankh.binding;
