package org.mcptt.sip.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.sdp.Sdp;

/**
 * The call that a REFER on a pre-established session asks for (TS 24.379 11.1.1.2.2.1). Each entry of the REFER's
 * resource list is an MCPTT ID whose URI headers carry the headers and the body of an INVITE.
 *
 * @param invite a request that has only those headers and that body
 */
public record Referral(List<String> targets, SipRequest invite) {
    public static Referral of(List<String> targets, Headers headers, Body body) {
        return new Referral(targets, SipRequest.of("INVITE", "", headers).withBody(body));
    }

    /** Throws {@link BadMessageException} if the URI headers cannot be read. */
    public static Referral parse(ResourceList list) {
        String query = list.entries().stream()
                .filter(entry -> entry.contains("?"))
                .map(entry -> entry.substring(entry.indexOf('?') + 1))
                .findFirst()
                .orElse("");
        StringBuilder block = new StringBuilder();
        byte[] body = {};
        for (String item : query.split("&", -1)) {
            String[] pair = item.split("=", 2);
            byte[] value = decode(pair.length < 2 ? "" : pair[1]);
            String name = pair[0].strip();
            if (name.equalsIgnoreCase("body")) {
                body = value;
            } else if (!name.contains(":")) {
                block.append((name + ": " + new String(value, UTF_8)).replaceAll("[\r\n]", " "))
                        .append('\n');
            }
        }
        Headers headers = Headers.parse(block.toString());
        if (headers.first("Content-Type").isEmpty()) {
            headers = headers.with("Content-Type", guessType(new String(body, UTF_8).strip()));
        }
        return new Referral(
                list.entries().stream().map(entry -> entry.split("\\?", 2)[0]).toList(),
                SipRequest.of("INVITE", "", Headers.NONE).withBody(new Body(headers, body)));
    }

    /** Infers the body's type, because not every clause of the standard gives the body a Content-Type. */
    private static String guessType(String body) {
        if (body.startsWith("--")) {
            return "multipart/mixed;boundary="
                    + Syntax.quote(
                            body.lines().findFirst().orElseThrow().substring(2).strip());
        }
        return body.startsWith("v=") ? Sdp.MEDIA_TYPE : McpttInfo.MEDIA_TYPE;
    }

    public ResourceList toResourceList() {
        StringJoiner query = new StringJoiner("&", "?", "");
        invite.headers()
                .appendTo(new StringBuilder())
                .toString()
                .lines()
                .map(line -> line.split(": ", 2))
                .forEach(pair -> query.add(pair[0] + "=" + encode(pair[1].getBytes(UTF_8))));
        query.add("body=" + encode(invite.body()));
        return new ResourceList(targets.stream().map(target -> target + query).toList());
    }

    private static String encode(byte[] octets) {
        return URLEncoder.encode(new String(octets, ISO_8859_1), ISO_8859_1).replace("+", "%20");
    }

    /** Decodes percent escapes. Unlike in an HTML form, a plus sign in a SIP URI does not mean a space. */
    private static byte[] decode(String text) {
        try {
            return URLDecoder.decode(new String(text.getBytes(UTF_8), ISO_8859_1).replace("+", "%2B"), ISO_8859_1)
                    .getBytes(ISO_8859_1);
        } catch (IllegalArgumentException e) {
            throw new BadMessageException("a URI header in the resource list has a bad escape");
        }
    }

    /** Returns whether a request is a REFER that leaves a call, not one that places a call (TS 24.379 11.1.3.2.1.2). */
    public static boolean isLeaving(SipRequest request) {
        return request.method().equals("REFER")
                && request.header("Refer-To")
                        .orElse("")
                        .toLowerCase(Locale.ROOT)
                        .matches(".*[;?]method=bye\\b.*");
    }
}
