package org.mcptt.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;

/** A message body, or one part of a multipart body: its octets and the Content-* headers that describe them. */
public final class Body {
    private final Headers headers;
    private final byte[] octets;

    public Body(Headers headers, byte[] octets) {
        this.headers = headers;
        this.octets = octets;
    }

    public static Body of(String contentType, String text) {
        return new Body(Headers.of("Content-Type", contentType), text.getBytes(UTF_8));
    }

    public Headers headers() {
        return headers;
    }

    /** Returns the octets, which the caller must not change. */
    public byte[] octets() {
        return octets;
    }

    /** Returns the type and subtype in lower case, or an empty string if there is no Content-Type. */
    public String mediaType() {
        return Syntax.withoutParameters(headers.first("Content-Type").orElse(""))
                .toLowerCase(Locale.ROOT);
    }
}
