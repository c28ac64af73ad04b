package org.mcptt.sip.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.sip.message.SipMessage;

/** Builds a SIP message as plain text, without using the code under test. */
public final class Text {
    private final List<String> lines = new ArrayList<>();
    private String startLine;
    private byte[] body = {};

    public Text(String startLine) {
        this.startLine = startLine;
    }

    public static String bodyOf(SipMessage message) {
        return new String(message.body(), UTF_8);
    }

    public String startLine() {
        return startLine;
    }

    public Text startLine(String line) {
        startLine = line;
        return this;
    }

    public String get(String name) {
        return lines.stream()
                .filter(line -> line.startsWith(name + ": "))
                .map(line -> line.substring(name.length() + 2))
                .findFirst()
                .orElse(null);
    }

    public Text set(String name, String value) {
        return without(name).add(name, value);
    }

    public Text add(String name, String value) {
        lines.add(name + ": " + value);
        return this;
    }

    public Text without(String name) {
        lines.removeIf(line -> line.startsWith(name + ": "));
        return this;
    }

    public Text copy(SipMessage from, String... names) {
        for (String name : names) {
            from.header(name).ifPresent(value -> set(name, value));
        }
        return this;
    }

    /** Sets a text body, converting its line feeds to CRLF. */
    public Text body(String type, String text) {
        return body(type, text.replace("\n", "\r\n").getBytes(UTF_8));
    }

    public Text body(String type, byte[] octets) {
        body = octets;
        return set("Content-Type", type);
    }

    /** Sets a multipart body from alternating content types and contents. */
    public Text multipart(String... parts) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.length; i += 2) {
            text.append("--b\nContent-Type: ")
                    .append(parts[i])
                    .append("\n\n")
                    .append(parts[i + 1])
                    .append('\n');
        }
        return body("multipart/mixed;boundary=b", text + "--b--\n");
    }

    public byte[] octets() {
        String length = get("Content-Length") == null ? "Content-Length: " + body.length + "\r\n" : "";
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes((startLine + "\r\n" + String.join("\r\n", lines) + "\r\n" + length + "\r\n").getBytes(UTF_8));
        out.writeBytes(body);
        return out.toByteArray();
    }

    @Override
    public String toString() {
        return new String(octets(), UTF_8);
    }
}
