package org.ankh.model;

/** Input or a request that cannot be served. The message is for the user and names the cause. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }
}
