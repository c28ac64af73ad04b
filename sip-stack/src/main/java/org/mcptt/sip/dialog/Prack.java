package org.mcptt.sip.dialog;

import java.util.Optional;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** The acknowledgement of a reliable provisional response (RFC 3262). */
final class Prack {
    private Prack() {}

    /** The RSeq, if the response is reliable. */
    static Optional<Long> numberOf(SipResponse provisional) {
        return SessionInterval.secondsIn(provisional, "RSeq")
                .filter(rseq -> rseq > 0 && provisional.headers().lists("Require", "100rel"));
    }

    /** RFC 3262 4: anything else is a repeat, or out of order. {@code last} is 0 before the first. */
    static boolean isNext(long rseq, long last) {
        return last == 0 || rseq == last + 1;
    }

    static void send(DialogEnd end, long rseq, SipRequest invite) {
        end.send(end.next("PRACK").with("RAck", rseq + " " + invite.cseq()), ignored -> {});
    }

    /** Whether it is for that response to the INVITE with that CSeq number. */
    static boolean acknowledges(SipRequest prack, long rseq, long sequence) {
        return rseq > 0 && prack.header("RAck").orElse("").matches("0*" + rseq + "\\s+0*" + sequence + "\\s+INVITE");
    }
}
