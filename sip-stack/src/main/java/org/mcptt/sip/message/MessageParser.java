package org.mcptt.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the octets of one SIP message into its start line, headers and body. */
public final class MessageParser {
    private static final Pattern STATUS_LINE = Pattern.compile("(?i)SIP/2\\.0[ \\t]+([1-6]\\d\\d)(?:[ \\t]+(.*))?");
    private static final Pattern VERSION = Pattern.compile("(?i)SIP/\\d{1,3}\\.\\d{1,3}");

    /**
     * A parsed message and its fault, if it has one. A faulty request is still returned, because its headers are needed
     * to build the error response.
     */
    public record Parsed(SipMessage message, @Nullable BadMessageException fault) {}

    private MessageParser() {}

    /** Parses one message. Returns empty if the octets do not even start like a SIP message. */
    public static Optional<Parsed> parse(byte[] octets) {
        int start = 0;
        while (start < octets.length && (octets[start] == '\r' || octets[start] == '\n')) {
            start++;
        }
        int bodyStart = bodyStart(octets, start, octets.length);
        String head = new String(octets, start, (bodyStart < 0 ? octets.length : bodyStart) - start, UTF_8);
        String startLine = head.substring(0, startLineEnd(head)).strip();
        Headers headers = headers(head);

        BadMessageException fault = null;
        byte[] body = SipMessage.NO_BODY;
        try {
            body = body(octets, bodyStart < 0 ? octets.length : bodyStart, headers);
        } catch (BadMessageException e) {
            fault = e;
        }
        Matcher status = startLine.regionMatches(true, 0, "SIP/", 0, 4) ? STATUS_LINE.matcher(startLine) : null;
        if (status != null && status.matches()) {
            String reason = Objects.requireNonNullElse(status.group(2), "");
            return Optional.of(
                    new Parsed(new SipResponse(Integer.parseInt(status.group(1)), reason, headers, body), fault));
        }
        return request(startLine, headers, body, fault);
    }

    /**
     * Parses the headers from the text that precedes a message's body. Code that splits a stream into messages must use
     * this method, so that it reads the same headers as the parser.
     */
    public static Headers headers(String head) {
        return Headers.parse(head.substring(startLineEnd(head)));
    }

    private static int startLineEnd(String head) {
        int end = head.indexOf('\n');
        return end < 0 ? head.length() : end;
    }

    private static Optional<Parsed> request(
            String startLine, Headers headers, byte[] body, @Nullable BadMessageException bodyFault) {
        int first = startLine.indexOf(' ');
        int last = startLine.lastIndexOf(' ');
        String method = first < 0 ? startLine : startLine.substring(0, first);
        String version = startLine.substring(last + 1);
        boolean hasVersion =
                version.equals("SIP/2.0") || VERSION.matcher(version).matches();
        if (!Syntax.isToken(method) || !(hasVersion || headers.first("CSeq").isPresent())) {
            return Optional.empty();
        }
        String uri = last > first ? startLine.substring(first, last).strip() : "";
        BadMessageException fault = bodyFault;
        if (!hasVersion || uri.isEmpty()) {
            fault = new BadMessageException("the request line is not a method, a URI and SIP/2.0");
        } else if (!version.equalsIgnoreCase("SIP/2.0")) {
            fault = new BadMessageException(505, "only SIP/2.0 is supported");
        }
        return Optional.of(new Parsed(new SipRequest(method, uri, headers, body), fault));
    }

    /** Returns the body. Octets beyond Content-Length are discarded, and too few are an error (RFC 3261 18.3). */
    private static byte[] body(byte[] octets, int start, Headers headers) {
        long length = contentLength(headers).orElse((long) octets.length - start);
        if (start + length > SipMessage.MAX_SIZE) {
            throw new BadMessageException(513, "the message is longer than " + SipMessage.MAX_SIZE + " octets");
        }
        if (start + length > octets.length) {
            throw new BadMessageException(
                    "Content-Length is " + length + " but the body has " + (octets.length - start) + " octets");
        }
        return Arrays.copyOfRange(octets, start, start + (int) length);
    }

    /**
     * Returns the Content-Length, if present. Throws {@link BadMessageException} if it is not a number, or if several
     * lines disagree.
     */
    public static Optional<Long> contentLength(Headers headers) {
        Long length = null;
        for (String value : headers.lines("Content-Length")) {
            if (!Syntax.isDigits(value)) {
                throw new BadMessageException("Content-Length is not a number");
            }
            long given = Syntax.seconds("Content-Length", value);
            if (length != null && length != given) {
                throw new BadMessageException("Content-Length is given twice, differently");
            }
            length = given;
        }
        return Optional.ofNullable(length);
    }

    /** Returns the index after the empty line that ends the headers, or -1. A bare LF also counts as a line end. */
    public static int bodyStart(byte[] octets, int from, int to) {
        for (int i = from; i < to - 1; i++) {
            if (octets[i] == '\n') {
                if (octets[i + 1] == '\n') {
                    return i + 2;
                }
                if (octets[i + 1] == '\r' && i + 2 < to && octets[i + 2] == '\n') {
                    return i + 3;
                }
            }
        }
        return -1;
    }
}
