/** Lines, fields and numbers of text files in any encoding, and the notices that reading them raises. */
@NullMarked
package org.ankh.io.text;

import org.jspecify.annotations.NullMarked;
