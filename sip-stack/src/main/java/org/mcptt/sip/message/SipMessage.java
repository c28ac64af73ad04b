package org.mcptt.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable SIP request or response. The accessor of a mandatory header throws {@link BadMessageException} if the
 * header is missing or malformed. They never throw for a message that an endpoint has delivered.
 */
public abstract sealed class SipMessage permits SipRequest, SipResponse {
    /** The maximum size of a received message, in octets. */
    public static final int MAX_SIZE = 64 * 1024;

    static final byte[] NO_BODY = {};

    private final Headers headers;
    private final byte[] body;

    // These cache the parsed headers. The values are immutable, so a race between threads only repeats the parsing.
    private @Nullable Via via;
    private @Nullable NameAddress from;
    private @Nullable NameAddress to;
    private @Nullable CSeq cseq;

    SipMessage(Headers headers, byte[] body) {
        this.headers = headers;
        this.body = body;
    }

    public abstract String startLine();

    public final Headers headers() {
        return headers;
    }

    public final Optional<String> header(String name) {
        return headers.first(name);
    }

    public final String required(String name) {
        return header(name)
                .filter(value -> !value.isEmpty())
                .orElseThrow(() -> new BadMessageException("the " + name + " header is missing"));
    }

    /** Returns the body's octets, which the caller must not change. */
    public final byte[] body() {
        return body;
    }

    public final String callId() {
        return required("Call-ID");
    }

    public final Via topVia() {
        if (via == null) {
            String line = required("Via");
            int comma = Syntax.indexOutside(line, ',', 0);
            via = Via.parse(comma < 0 ? line : line.substring(0, comma));
        }
        return via;
    }

    public final NameAddress from() {
        if (from == null) {
            from = NameAddress.parse("From", required("From"));
        }
        return from;
    }

    public final NameAddress to() {
        if (to == null) {
            to = NameAddress.parse("To", required("To"));
        }
        return to;
    }

    public final CSeq cseq() {
        if (cseq == null) {
            cseq = CSeq.parse(required("CSeq"));
        }
        return cseq;
    }

    /** Returns the first Contact, if it is a valid SIP URI. */
    public final Optional<NameAddress> contact() {
        return headers.items("Contact").stream()
                .findFirst()
                .flatMap(NameAddress::tryParse)
                .filter(contact -> contact.uri().isSip());
    }

    /** Returns the Expires header, in seconds. */
    public final Optional<Long> expires() {
        return header("Expires").map(value -> Syntax.seconds("Expires", value));
    }

    /** Estimates the heap that the message uses, in bytes. With many short headers, that is many times its length. */
    public final int footprint() {
        return startLine().length() + headers.footprint() + body.length;
    }

    /** Encodes the message for sending. Content-Length is always set from the actual body. */
    public final byte[] encode() {
        StringBuilder head =
                new StringBuilder(headers.length() + 128).append(startLine()).append("\r\n");
        headers.without("Content-Length").appendTo(head);
        byte[] octets = head.append("Content-Length: ")
                .append(body.length)
                .append("\r\n\r\n")
                .toString()
                .getBytes(UTF_8);
        byte[] whole = Arrays.copyOf(octets, octets.length + body.length);
        System.arraycopy(body, 0, whole, octets.length, body.length);
        return whole;
    }

    /** Returns only the start line, because the rest may contain credentials. */
    @Override
    public final String toString() {
        return startLine();
    }
}
