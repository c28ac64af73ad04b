package org.mcptt.sip.dialog;

import java.util.Optional;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** Sends and matches PRACK requests, which acknowledge reliable provisional responses (RFC 3262). */
final class Prack {
    private Prack() {}

    /** Returns the RSeq, or empty if the response is not reliable. */
    static Optional<Long> numberOf(SipResponse provisional) {
        return SessionInterval.secondsIn(provisional, "RSeq")
                .filter(rseq -> rseq > 0 && provisional.headers().lists("Require", "100rel"));
    }

    /**
     * Returns false for a retransmitted or out-of-order response (RFC 3262 4). {@code last} is 0 before the first one.
     */
    static boolean isNext(long rseq, long last) {
        return last == 0 || rseq == last + 1;
    }

    static void send(DialogContext context, long rseq, SipRequest invite) {
        context.send(context.next("PRACK").with("RAck", rseq + " " + invite.cseq()), ignored -> {});
    }

    /** Returns whether the PRACK's RAck header names this RSeq and the INVITE with this CSeq number. */
    static boolean acknowledges(SipRequest prack, long rseq, long sequence) {
        return rseq > 0 && prack.header("RAck").orElse("").matches("0*" + rseq + "\\s+0*" + sequence + "\\s+INVITE");
    }
}
