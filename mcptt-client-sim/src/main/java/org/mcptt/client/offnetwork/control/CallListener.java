package org.mcptt.client.offnetwork.control;

import java.util.Optional;
import org.mcptt.client.offnetwork.monp.MonpMessage;

/**
 * Connects the call control and call type state machines to the call: it supplies SDP and receives state changes.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public interface CallListener {
    /** Lists the reasons why a call ends other than at the local user's request. */
    enum Ending {
        /** The SETUP REQUEST got no response (CFP1). */
        UNREACHABLE,
        /** The callee rang but did not answer (TFP9). */
        NO_ANSWER,
        /** The local user did not answer in time (TFP2). */
        RANG_OUT,
        /** The ACCEPT was never acknowledged (CFP4). */
        UNCONFIRMED,
        /** The caller sent RELEASE before the local user answered. */
        WITHDRAWN,
        RELEASED,
        /** The call reached its maximum duration (TFP5). */
        TOO_LONG,
        BAD_ANSWER,
        /** An emergency upgrade (CFP1) or cancellation (CFP6) got no response. */
        CHANGE_UNANSWERED
    }

    /** Identifies who changed the call type. */
    enum By {
        LOCAL,
        REMOTE,
        TIMER
    }

    /** Returns an SDP offer that differs from every earlier one. */
    String offer();

    /** Returns the answer to a mid-call offer, or empty if the offer is unacceptable. */
    Optional<String> answer(String offer);

    /** Applies an SDP answer, and returns whether it is acceptable. */
    boolean answered(String answer);

    void ringing();

    void connected();

    void rejected(MonpMessage.Reason reason);

    void ended(Ending ending);

    void emergency(boolean on, By by);

    void upgradeRejected(MonpMessage.Reason reason);
}
