package org.ankh.io.text;

/**
 * Something about the input that the user should know.
 *
 * @param warning whether it points to a likely mistake
 */
public record Notice(boolean warning, String text) {}
