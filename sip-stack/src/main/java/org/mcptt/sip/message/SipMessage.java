package org.mcptt.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request or a response. The accessors of mandatory headers throw {@link BadMessageException} if theirs is missing or
 * unreadable; a message that an endpoint delivers has passed them all.
 */
public abstract sealed class SipMessage permits SipRequest, SipResponse {
    /** The most octets that we accept in one message. */
    public static final int MAX_SIZE = 64 * 1024;

    static final byte[] NO_BODY = {};

    private final Headers headers;
    private final byte[] body;

    // Parsed once. The values are immutable, so a race only repeats the work.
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

    /** The body's octets, which the caller must not change. */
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

    /** The first Contact, if it is a readable SIP URI. */
    public final Optional<NameAddress> contact() {
        return headers.items("Contact").stream()
                .findFirst()
                .flatMap(NameAddress::tryParse)
                .filter(contact -> contact.uri().isSip());
    }

    /** The Expires header, in seconds. */
    public final Optional<Long> expires() {
        return header("Expires").map(value -> Syntax.seconds("Expires", value));
    }

    /** Roughly the heap that it takes, in bytes: many times its length, if its headers are many and short. */
    public final int footprint() {
        return startLine().length() + headers.footprint() + body.length;
    }

    /** The octets for the wire, with a true Content-Length. */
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

    /** Only the start line: the rest may hold credentials. */
    @Override
    public final String toString() {
        return startLine();
    }
}
