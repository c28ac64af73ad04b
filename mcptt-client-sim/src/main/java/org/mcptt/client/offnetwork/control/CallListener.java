package org.mcptt.client.offnetwork.control;

import java.util.Optional;
import org.mcptt.client.offnetwork.monp.MonpMessage;

/** What the two machines need of a call's media, and tell its user. */
public interface CallListener {
    /** Why a call ended without its user's asking. */
    enum Ending {
        /** CFP1: nothing came back. */
        UNREACHABLE,
        /** TFP9. */
        NO_ANSWER,
        /** TFP2. */
        RANG_OUT,
        /** CFP4. */
        UNCONFIRMED,
        /** RELEASE, before our user answered. */
        WITHDRAWN,
        RELEASED,
        /** TFP5. */
        TOO_LONG,
        BAD_ANSWER,
        /** CFP1 or CFP6, within the call. */
        CHANGE_UNANSWERED
    }

    /** Who changed the call type. */
    enum By {
        LOCAL,
        REMOTE,
        TIMER
    }

    /** An SDP offer that differs from every earlier one. */
    String offer();

    /** Takes an offer within the call. Empty if it is of no use. */
    Optional<String> answer(String offer);

    /** Takes an answer, and returns whether it is of use. */
    boolean answered(String answer);

    void ringing();

    void connected();

    void rejected(MonpMessage.Reason reason);

    void ended(Ending ending);

    void emergency(boolean on, By by);

    void upgradeRejected(MonpMessage.Reason reason);
}
