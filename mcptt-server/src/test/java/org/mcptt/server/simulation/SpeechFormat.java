package org.mcptt.server.simulation;

import java.util.LinkedHashMap;
import java.util.Map;

/** The speech formats of the simulated handsets, and their SDP. It shares no code with the server's. */
enum SpeechFormat {
    BANDWIDTH_EFFICIENT(96, "AMR-WB/16000", ""),
    OCTET_ALIGNED(97, "AMR-WB/16000", "octet-align=1"),
    PCMU(0, "PCMU/8000", "");

    private final int usualType;
    private final String encoding;
    private final String parameters;

    SpeechFormat(int usualType, String encoding, String parameters) {
        this.usualType = usualType;
        this.encoding = encoding;
        this.parameters = parameters;
    }

    /** Some handsets have the payload types of the two AMR-WB packings the other way round. */
    int payloadType(boolean swapped) {
        return swapped && this != PCMU
                ? BANDWIDTH_EFFICIENT.usualType + OCTET_ALIGNED.usualType - usualType
                : usualType;
    }

    /** Returns the end of an audio m-line, from the payload types on, and its attributes. */
    static String describe(Map<Integer, SpeechFormat> formats) {
        StringBuilder types = new StringBuilder();
        StringBuilder lines = new StringBuilder("\r\n");
        formats.forEach((type, format) -> {
            types.append(" " + type);
            lines.append("a=rtpmap:" + type + " " + format.encoding + "\r\n");
            lines.append(format.parameters.isEmpty() ? "" : "a=fmtp:" + type + " " + format.parameters + "\r\n");
        });
        return types.append(lines).toString();
    }

    /** Returns the formats of a message's SDP by payload type, in order. It is empty if the message has no SDP. */
    static Map<Integer, SpeechFormat> in(SipText message) {
        Map<Integer, SpeechFormat> formats = new LinkedHashMap<>();
        String[] line = message.between("\nm=audio ", "\r").split(" ", -1);
        for (int i = 2; i < line.length; i++) {
            for (SpeechFormat format : values()) {
                if (message.between("\na=rtpmap:" + line[i] + " ", "\r").equals(format.encoding)
                        && message.between("\na=fmtp:" + line[i] + " ", "\r").equals(format.parameters)) {
                    formats.put(Integer.valueOf(line[i]), format);
                }
            }
        }
        return formats;
    }
}
