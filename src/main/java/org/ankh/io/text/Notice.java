package org.ankh.io.text;

/**
 * A remark on the input that the user should see.
 *
 * @param warning whether the remark points to a likely mistake
 */
public record Notice(boolean warning, String text) {}
