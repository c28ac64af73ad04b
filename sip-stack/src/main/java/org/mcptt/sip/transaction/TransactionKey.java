package org.mcptt.sip.transaction;

import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Via;

/**
 * Identifies a server transaction. It holds more than RFC 3261 17.2.3 asks for, so that it also serves peers whose branches
 * are not unique.
 *
 * @param request the method, CSeq number, Call-ID and From tag, which merged requests share (RFC 3261 8.2.2.2)
 * @param path the branch and the sent-by of the top Via
 */
record TransactionKey(String request, String path) {
    /** JAIN-SIP scans its whole table for an id that does not begin with the magic cookie in lower case. */
    static final String ID_PREFIX = "z9hg4bk";

    /** An ACK belongs to the transaction of its INVITE. */
    static TransactionKey of(SipRequest request) {
        return of(request, request.method().equals("ACK") ? "INVITE" : request.method());
    }

    /** The key of the INVITE that a CANCEL refers to (RFC 3261 9.2). */
    static TransactionKey cancelledBy(SipRequest cancel) {
        return of(cancel, "INVITE");
    }

    private static TransactionKey of(SipRequest request, String method) {
        Via via = request.topVia();
        // The parts cannot run into each other, because no header holds a line break.
        return new TransactionKey(
                method + "\n" + request.cseq().number() + "\n" + request.callId() + "\n"
                        + request.from().tag(),
                via.branch() + " " + via.host() + " " + via.port());
    }

    /** The transaction's id in JAIN-SIP's table. */
    String id() {
        return ID_PREFIX + request + "\n" + path;
    }

    /** A hash for sets that must stay small, however long the headers are. */
    long fingerprint() {
        return (long) request.hashCode() << Integer.SIZE | Integer.toUnsignedLong(path.hashCode());
    }
}
