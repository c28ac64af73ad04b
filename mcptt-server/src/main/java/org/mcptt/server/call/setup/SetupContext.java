package org.mcptt.server.call.setup;

/** The surroundings of one call's set-up. A real call and a dry run each have their own implementation. */
public interface SetupContext {

    /** The result of a check. */
    enum Result {
        PASSED,
        WAIVED,
        FAILED
    }

    OutOfDialogSender sender();

    /** Is told of each check as it is made. A dry run lists them for the operator. */
    void checked(String check, Result result);
}
