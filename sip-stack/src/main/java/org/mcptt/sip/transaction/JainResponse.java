package org.mcptt.sip.transaction;

import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.message.SIPResponse;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.message.SipResponse;

/** A received response inside JAIN-SIP. Its {@linkplain CoreHeaders core headers} are parsed, and the rest stays text. */
final class JainResponse extends SIPResponse {
    final transient SipResponse received;

    private final String transactionId;

    JainResponse(SipResponse received, String transactionId) {
        this.received = received;
        this.transactionId = transactionId;
        statusLine = new StatusLine();
        statusLine.setStatusCode(received.status());
        statusLine.setReasonPhrase(received.reason());
        addHeader(CoreHeaders.receivedVia(received.topVia()));
        CoreHeaders.attachIdentifiers(this, received);
    }

    @Override
    public String getTransactionId() {
        return transactionId;
    }

    /** JAIN-SIP would compare the core headers alone, which two different provisional responses can share. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
