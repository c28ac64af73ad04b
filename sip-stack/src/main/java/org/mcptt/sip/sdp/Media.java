package org.mcptt.sip.sdp;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.sip.message.Syntax;

/**
 * One {@code m=} section of an SDP.
 *
 * @param address the section's own {@code c=} address, or empty to use the session's
 * @param title the section's {@code i=} line; may be empty
 */
public record Media(
        String type,
        int port,
        String protocol,
        List<String> formats,
        String address,
        String title,
        List<String> bandwidths,
        List<Attribute> attributes) {

    private static final String FLOOR_FORMAT = "MCPTT";
    private static final int PAYLOAD_TYPES = 128;

    public Media {
        formats = List.copyOf(formats);
        bandwidths = List.copyOf(bandwidths);
        attributes = List.copyOf(attributes);
    }

    /** Builds the MCPTT speech stream (TS 24.379 6.2.1). */
    public static Media speech(
            int port, String protocol, List<Codec> codecs, List<String> bandwidths, List<Attribute> more) {
        List<String> formats = new ArrayList<>();
        List<Attribute> attributes = new ArrayList<>();
        for (Codec codec : codecs) {
            formats.add(String.valueOf(codec.payloadType()));
            attributes.addAll(codec.attributes());
        }
        attributes.addAll(more);
        return new Media("audio", port, protocol, formats, "", "speech", bandwidths, attributes);
    }

    /** Builds the floor control stream (TS 24.380 12.1.2). */
    public static Media floorControl(int port, FloorParameters parameters) {
        List<Attribute> attributes = parameters.equals(FloorParameters.NONE)
                ? List.of()
                : List.of(new Attribute("fmtp", FLOOR_FORMAT + " " + parameters));
        return new Media("application", port, "udp", List.of(FLOOR_FORMAT), "", "", List.of(), attributes);
    }

    public boolean isSpeech() {
        return port > 0 && type.equalsIgnoreCase("audio") && protocol.regionMatches(true, 0, "RTP/", 0, 4);
    }

    public boolean isFloorControl() {
        return port > 0
                && type.equalsIgnoreCase("application")
                && protocol.equalsIgnoreCase("udp")
                && formats.get(0).equalsIgnoreCase(FLOOR_FORMAT);
    }

    /** Returns the section with which an answer rejects this stream (RFC 3264 6). */
    public Media rejected() {
        return new Media(type, 0, protocol, formats, "", "", List.of(), List.of());
    }

    public Media with(List<Attribute> more) {
        if (more.isEmpty()) {
            return this;
        }
        List<Attribute> all = new ArrayList<>(attributes);
        all.addAll(more);
        return new Media(type, port, protocol, formats, address, title, bandwidths, all);
    }

    public Optional<String> attribute(String name) {
        for (Attribute attribute : attributes) {
            if (attribute.isNamed(name)) {
                return Optional.of(attribute.value());
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the payload formats in order of preference. Duplicates and formats with no known encoding are left out.
     */
    public List<Codec> codecs() {
        List<Codec> codecs = new ArrayList<>();
        Map<String, String> encodings = byFormat("rtpmap");
        Map<String, String> parameters = byFormat("fmtp");
        BitSet seen = new BitSet(PAYLOAD_TYPES);
        for (String format : formats) {
            int type = Syntax.isDigits(format) && format.length() <= 3 ? Integer.parseInt(format) : PAYLOAD_TYPES;
            String encoding = type >= PAYLOAD_TYPES || seen.get(type)
                    ? null
                    : encodings.getOrDefault(format, Codec.STATIC.get(format));
            if (encoding != null) {
                seen.set(type);
                codecs.add(new Codec(type, encoding, parameters.getOrDefault(format, "")));
            }
        }
        return codecs;
    }

    public FloorParameters floorParameters() {
        return attribute("fmtp").map(FloorParameters::parse).orElse(FloorParameters.NONE);
    }

    /** Returns the first SSRC that {@code a=ssrc} names (RFC 5576). */
    public Optional<Long> ssrc() {
        return attribute("ssrc")
                .map(value -> value.split(" ", 2)[0])
                .filter(id -> Syntax.isDigits(id) && id.length() <= 10)
                .map(Long::valueOf)
                .filter(id -> id <= 0xFFFF_FFFFL);
    }

    /** Maps each payload format to the value of its first attribute with this name. */
    private Map<String, String> byFormat(String name) {
        Map<String, String> values = new HashMap<>();
        for (Attribute attribute : attributes) {
            String value = attribute.isNamed(name) ? attribute.value() : "";
            for (int end = 0; end < value.length(); end++) {
                if (Character.isWhitespace(value.charAt(end))) {
                    values.putIfAbsent(
                            value.substring(0, end), value.substring(end).strip());
                    break;
                }
            }
        }
        return values;
    }
}
