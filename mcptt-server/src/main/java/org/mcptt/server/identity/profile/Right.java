package org.mcptt.server.identity.profile;

import java.util.Locale;

/** A permission in a user's profile. Each is a TS 24.484 element whose name starts with {@code allow-}. */
public enum Right {
    PRIVATE_CALL,
    PRIVATE_CALL_PARTICIPATION,
    PRIVATE_CALL_TO_ANY_USER,
    TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER,
    AUTOMATIC_COMMENCEMENT,
    MANUAL_COMMENCEMENT,
    FORCE_AUTO_ANSWER,
    FAILURE_RESTRICTION,
    EMERGENCY_PRIVATE_CALL,
    CANCEL_PRIVATE_EMERGENCY_CALL,
    ACTIVATE_EMERGENCY_ALERT,
    CANCEL_EMERGENCY_ALERT,
    REQUEST_FIRST_TO_ANSWER_CALL,
    CALL_TRANSFER,
    CALL_TRANSFER_TO_ANY_USER,
    CALL_FORWARDING,
    CALL_FORWARD_MANUAL_INPUT,
    REQUEST_PRIVATE_CALL_CALL_BACK,
    CANCEL_PRIVATE_CALL_CALL_BACK,
    REQUEST_REMOTE_INIT_PRIVATE_CALL,
    TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER,
    QUERY_FUNCTIONAL_ALIAS_OTHER_USER;

    /** Returns the name as the users file spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
