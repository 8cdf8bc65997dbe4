/** What the build needs to make the wheel. */
package org.ankh.packaging;
