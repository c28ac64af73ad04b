package org.mcptt.sip.sdp;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * An RTP payload format.
 *
 * @param encoding the encoding as in a=rtpmap, such as {@code AMR-WB/16000/1}
 * @param parameters the format parameters as in a=fmtp; may be empty
 */
public record Codec(int payloadType, String encoding, String parameters) {
    /** The static payload types, which need no a=rtpmap (RFC 3551 6). */
    static final Map<String, String> STATIC = Map.of(
            "0", "PCMU/8000", "3", "GSM/8000", "8", "PCMA/8000", "9", "G722/8000", "13", "CN/8000", "18", "G729/8000");

    public static final Codec PCMU = new Codec(0, "PCMU/8000", "");
    public static final Codec PCMA = new Codec(8, "PCMA/8000", "");

    /** Returns the encoding name in upper case. */
    public String name() {
        return field(0).toUpperCase(Locale.ROOT);
    }

    public String clockRate() {
        return field(1);
    }

    /** Returns false for the formats that only accompany speech: DTMF events and comfort noise. */
    public boolean isSpeech() {
        return !name().equals("TELEPHONE-EVENT") && !name().equals("CN");
    }

    public boolean isSameEncoding(Codec other) {
        return name().equals(other.name()) && clockRate().equals(other.clockRate());
    }

    List<Attribute> attributes() {
        Attribute rtpmap = new Attribute("rtpmap", payloadType + " " + encoding);
        return parameters.isEmpty()
                ? List.of(rtpmap)
                : List.of(rtpmap, new Attribute("fmtp", payloadType + " " + parameters));
    }

    /** Returns the encoding's name for index 0, or its clock rate for index 1. */
    private String field(int index) {
        int start = index == 0 ? 0 : encoding.indexOf('/') + 1;
        int end = encoding.indexOf('/', start);
        return index > 0 && start == 0
                ? ""
                : encoding.substring(start, end < 0 ? encoding.length() : end).strip();
    }
}
