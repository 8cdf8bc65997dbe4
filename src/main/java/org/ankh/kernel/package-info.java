/** The innermost loops, each in a portable and a vector form. Internal. */
package org.ankh.kernel;
