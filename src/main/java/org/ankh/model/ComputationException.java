package org.ankh.model;

/** A computation on valid input that failed. The message is for the user and names the cause. */
public final class ComputationException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    public ComputationException(String message) {
        super(message);
    }
}
