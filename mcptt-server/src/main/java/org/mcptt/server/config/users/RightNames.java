package org.mcptt.server.config.users;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.input.Words;
import org.mcptt.server.identity.profile.Right;

/** Finds a right by its official name, or by one of the everyday names that operators use for it. */
public final class RightNames {
    private static final Pattern PREFIX = Pattern.compile("^(allowedto|allowed|allow|canmake|maymake|may|can(?!cel))");
    private static final Map<String, Right> BY_NAME = new HashMap<>();

    static {
        for (Right right : Right.values()) {
            name(right, right.toString());
        }
        name(Right.PRIVATE_CALL, "private calls", "make calls", "make private calls", "outgoing calls", "calls");
        name(
                Right.PRIVATE_CALL_PARTICIPATION,
                "participation",
                "receive calls",
                "receive private calls",
                "incoming calls",
                "be called");
        name(Right.PRIVATE_CALL_TO_ANY_USER, "call anyone", "call any user");
        name(
                Right.TO_RECEIVE_PRIVATE_CALL_FROM_ANY_USER,
                "receive private call from any user",
                "receive from anyone",
                "be called by anyone");
        name(Right.AUTOMATIC_COMMENCEMENT, "automatic", "auto commencement", "automatic calls");
        name(Right.MANUAL_COMMENCEMENT, "manual", "manual calls");
        name(Right.FORCE_AUTO_ANSWER, "force answer", "forced auto answer");
        name(Right.EMERGENCY_PRIVATE_CALL, "emergency", "emergency call", "emergency calls");
        name(Right.CANCEL_PRIVATE_EMERGENCY_CALL, "cancel emergency", "cancel emergency call");
        name(Right.ACTIVATE_EMERGENCY_ALERT, "emergency alert");
        name(Right.REQUEST_FIRST_TO_ANSWER_CALL, "first to answer", "first to answer call");
        name(Right.CALL_TRANSFER, "transfer", "transfer calls");
        name(Right.CALL_TRANSFER_TO_ANY_USER, "transfer to anyone");
        name(Right.CALL_FORWARDING, "forwarding", "forward calls");
        name(Right.CALL_FORWARD_MANUAL_INPUT, "manual forwarding");
        name(Right.REQUEST_PRIVATE_CALL_CALL_BACK, "call back", "request call back");
        name(Right.CANCEL_PRIVATE_CALL_CALL_BACK, "cancel call back");
        name(Right.REQUEST_REMOTE_INIT_PRIVATE_CALL, "remote call");
        name(Right.TAKEOVER_FUNCTIONAL_ALIAS_OTHER_USER, "take over alias", "alias takeover");
        name(Right.QUERY_FUNCTIONAL_ALIAS_OTHER_USER, "query aliases");
    }

    private RightNames() {}

    public static Optional<Right> find(String name) {
        Right exact = BY_NAME.get(name);
        return Optional.ofNullable(
                exact != null
                        ? exact
                        : BY_NAME.get(PREFIX.matcher(Words.key(name)).replaceFirst("")));
    }

    /** Returns the official names of all rights, as the manual spells them. */
    public static List<String> all() {
        return Stream.of(Right.values()).map(Right::toString).toList();
    }

    private static void name(Right right, String... names) {
        for (String name : names) {
            BY_NAME.put(name, right);
            BY_NAME.put(Words.key(name), right);
        }
    }
}
