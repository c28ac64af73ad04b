package org.mcptt.sip.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.MessageParser;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.Tokens;

/** Builds and splits multipart bodies (RFC 2046 5.1). It works on raw octets, so binary parts are preserved. */
public final class Multipart {
    private Multipart() {}

    /**
     * Builds a {@code multipart/mixed} body. The boundary is unquoted, as some handsets require. Pass the SDP first (TS
     * 24.379 6.5).
     */
    public static Body of(Body... parts) {
        String boundary = "mcptt-" + Tokens.next();
        ByteArrayOutputStream out = new ByteArrayOutputStream(1280);
        for (Body part : parts) {
            StringBuilder head = new StringBuilder("--").append(boundary).append("\r\n");
            out.writeBytes(
                    part.headers().appendTo(head).append("\r\n").toString().getBytes(UTF_8));
            out.writeBytes(part.octets());
            out.writeBytes("\r\n".getBytes(UTF_8));
        }
        out.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return new Body(Headers.of("Content-Type", "multipart/mixed;boundary=" + boundary), out.toByteArray());
    }

    /** Returns {@code first} alone if there are no others, and otherwise a multipart that starts with it. */
    public static Body after(Body first, List<Body> others) {
        return others.isEmpty()
                ? first
                : of(Stream.concat(Stream.of(first), others.stream()).toArray(Body[]::new));
    }

    /** Returns the parts, without the preamble and epilogue. A missing closing delimiter is tolerated. */
    static List<Body> split(Body multipart) {
        String boundary = Parameters.of(
                        multipart.headers().first("Content-Type").orElse(""))
                .get("boundary")
                .filter(value -> !value.isEmpty())
                .orElseThrow(() -> new BadMessageException("the multipart Content-Type has no boundary"));
        // ISO 8859-1 maps each octet to one char, so indexes into this text are indexes into the octets.
        String text = new String(multipart.octets(), ISO_8859_1);
        String delimiter = "--" + boundary;
        int at = nextDelimiter(text, delimiter, 0);
        if (at < 0) {
            throw new BadMessageException("the multipart body does not contain its boundary");
        }
        List<Body> parts = new ArrayList<>(4);
        while (at >= 0 && !text.startsWith("--", at + delimiter.length())) {
            int lineEnd = text.indexOf('\n', at);
            if (lineEnd < 0) {
                break;
            }
            at = nextDelimiter(text, delimiter, lineEnd);
            parts.add(part(multipart.octets(), lineEnd, at < 0 ? text.length() : at, at >= 0));
        }
        return parts;
    }

    private static int nextDelimiter(String text, String delimiter, int from) {
        for (int at = text.indexOf(delimiter, from); at >= 0; at = text.indexOf(delimiter, at + 1)) {
            if ((at == 0 || text.charAt(at - 1) == '\n') && endsLine(text, at + delimiter.length())) {
                return at;
            }
        }
        return -1;
    }

    private static boolean endsLine(String text, int from) {
        int at = text.startsWith("--", from) ? from + 2 : from;
        while (at < text.length() && (text.charAt(at) == ' ' || text.charAt(at) == '\t')) {
            at++;
        }
        return at == text.length() || text.charAt(at) == '\r' || text.charAt(at) == '\n';
    }

    /**
     * Returns the part between two delimiters. The CRLF before a delimiter belongs to that delimiter, not to the part.
     */
    private static Body part(byte[] octets, int lineFeed, int next, boolean delimited) {
        int found = MessageParser.bodyStart(octets, lineFeed, next);
        int start = found < 0 ? next : found;
        int end = next;
        if (delimited) {
            end -= octets[next - 2] == '\r' ? 2 : 1;
        }
        Headers headers = Headers.parse(new String(octets, lineFeed, start - lineFeed, UTF_8));
        return new Body(headers, Arrays.copyOfRange(octets, start, Math.max(start, end)));
    }
}
