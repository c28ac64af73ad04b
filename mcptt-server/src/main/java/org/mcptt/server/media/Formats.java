package org.mcptt.server.media;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.sip.sdp.Codec;

/** Compares RTP payload formats by their meaning, whatever their payload types and however they are written. */
final class Formats {
    private static final String MODE_SET = "mode-set";

    /** These only declare what a party is capable of, and ask nothing of its peer (RFC 4867 8.1). */
    private static final Set<String> DECLARATIVE = Set.of("mode-change-capability", "max-red");

    /** The parameters of AMR and AMR-WB that change the layout of a packet. Each implies octet alignment. */
    private static final List<String> AMR_PACKING = List.of("octet-align", "crc", "robust-sorting", "interleaving");

    private Formats() {}

    /** Returns whether a party that has agreed to one of the formats can decode the other. */
    static boolean areCompatible(Codec one, Codec other) {
        if (!one.isSameEncoding(other) || !identity(one).equals(identity(other))) {
            return false;
        }
        Set<String> modes = modes(one);
        Set<String> others = modes(other);
        return modes.isEmpty() || others.isEmpty() || modes.stream().anyMatch(others::contains);
    }

    /** Returns whether every packet that is sent in one format is what a receiver of the other has asked for. */
    static boolean satisfies(Codec sent, Codec received) {
        return sent.payloadType() == received.payloadType()
                && areCompatible(sent, received)
                && (modes(received).isEmpty()
                        || (!modes(sent).isEmpty() && modes(received).containsAll(modes(sent))));
    }

    /** Returns what an answer cannot change: the name, clock rate, channels and packing (RFC 4867 8.3.1). */
    static String identity(Codec codec) {
        String[] fields = codec.encoding().split("/", -1);
        String name = codec.name() + "/" + codec.clockRate() + "/" + (fields.length > 2 ? fields[2].strip() : "1");
        if (!isAmr(codec)) {
            return name;
        }
        Map<String, String> parameters = parameters(codec);
        List<String> packing = AMR_PACKING.stream()
                .filter(parameter -> !parameters.getOrDefault(parameter, "0").equals("0"))
                .toList();
        return packing.isEmpty()
                ? name
                : Stream.concat(Stream.of(name, "octet-align"), packing.stream())
                        .distinct()
                        .collect(Collectors.joining(";"));
    }

    /** Returns the other parameters that a sender must obey, such as the mode-set, in a form that can be compared. */
    static Set<String> constraints(Codec codec) {
        Set<String> constraints = new TreeSet<>();
        if (codec.isSpeech()) {
            parameters(codec).forEach((name, value) -> {
                if (!DECLARATIVE.contains(name) && !(isAmr(codec) && AMR_PACKING.contains(name))) {
                    constraints.add(name + "=" + (name.equals(MODE_SET) ? modes(codec) : value));
                }
            });
        }
        return constraints;
    }

    private static boolean isAmr(Codec codec) {
        return codec.name().equals("AMR-WB") || codec.name().equals("AMR");
    }

    /** Returns the modes of the mode-set. It is empty if all modes are allowed. */
    private static Set<String> modes(Codec codec) {
        return Stream.of(parameters(codec).getOrDefault(MODE_SET, "").split(",", -1))
                .filter(mode -> !mode.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Map<String, String> parameters(Codec codec) {
        Map<String, String> parameters = new HashMap<>();
        for (String item :
                codec.parameters().replace(" ", "").toLowerCase(Locale.ROOT).split(";", -1)) {
            int equals = item.indexOf('=');
            if (equals > 0) {
                parameters.putIfAbsent(item.substring(0, equals), item.substring(equals + 1));
            } else if (!item.isEmpty()) {
                parameters.putIfAbsent(item, "1");
            }
        }
        return parameters;
    }
}
