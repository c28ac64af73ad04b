package org.mcptt.sip.transaction;

import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.message.SIPMessage;
import org.mcptt.sip.message.Headers;

/**
 * All the header lines that JAIN-SIP need not understand, as one JAIN-SIP header that writes them unchanged.
 *
 * <p>Attached one by one, they would cause harm. JAIN-SIP keeps every header name in a static cache for ever, casts some
 * headers to its own classes, and encodes the whole head in the charset that Content-Type names.
 */
final class TextHeaders extends SIPHeader {
    /** Never written. It is not a token, so no real header can have this name. */
    static final String NAME = "(text)";

    private final transient Headers lines;

    TextHeaders(Headers lines) {
        this.headerName = NAME;
        this.lines = lines;
    }

    /** Gives a message these lines and this body. JAIN-SIP writes the Content-Length. */
    static void attach(SIPMessage message, Headers lines, byte[] body) {
        message.addHeader(new TextHeaders(lines.without("Content-Length")));
        if (body.length > 0) {
            message.setMessageContent(body);
        }
    }

    @Override
    public StringBuilder encode(StringBuilder out) {
        return lines.appendTo(out);
    }

    @Override
    protected StringBuilder encodeBody(StringBuilder out) {
        return encode(out);
    }
}
