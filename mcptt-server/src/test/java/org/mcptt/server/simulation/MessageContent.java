package org.mcptt.server.simulation;

import java.util.List;

/** Builds the Content-Type, Content-Length and body of a SIP message as text. */
final class MessageContent {
    static final String NONE = "Content-Length: 0\r\n\r\n";
    static final String SDP = "application/sdp";
    static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
    static final String LIST = "application/resource-lists+xml";

    private MessageContent() {}

    static String of(String type, String body) {
        return "Content-Type: " + type + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
    }

    /** Builds a multipart body. The arguments alternate between a content type and its part. */
    static String parts(String... parts) {
        return of("multipart/mixed;boundary=b", multipart(parts));
    }

    static String multipart(String... parts) {
        StringBuilder body = new StringBuilder();
        for (int i = 0; i < parts.length; i += 2) {
            body.append("--b\r\nContent-Type: ")
                    .append(parts[i])
                    .append("\r\n\r\n")
                    .append(parts[i + 1])
                    .append("\r\n");
        }
        return body.append("--b--\r\n").toString();
    }

    /** Builds an SDP body, and adds an mcptt-info part unless {@code elements} is empty. */
    static String sdp(String sdp, String elements) {
        return elements.isEmpty() ? of(SDP, sdp) : parts(SDP, sdp, INFO, info(elements));
    }

    static String info(String elements) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + elements
                + "</mcptt-Params></mcpttinfo>";
    }

    static String list(List<String> uris) {
        return "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\""
                + String.join("\"/><entry uri=\"", uris) + "\"/></list></resource-lists>";
    }

    static String element(String name, String value) {
        return "<" + name + ">" + value + "</" + name + ">";
    }

    static String uri(String name, String value) {
        return element(name, element("mcpttURI", value));
    }

    static String emergency(boolean on) {
        return element("emergency-ind", element("mcpttBoolean", String.valueOf(on)))
                + element("alert-ind", element("mcpttBoolean", "false"));
    }
}
