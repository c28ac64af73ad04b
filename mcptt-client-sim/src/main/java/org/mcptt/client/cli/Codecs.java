package org.mcptt.client.cli;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.client.audio.AmrWb;
import org.mcptt.client.audio.G711;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.script.Words;

/** Codecs by the names that a user gives them. */
final class Codecs {
    /** Octet-aligned first, because Wireshark assumes it whatever the SDP says. */
    static final String DEFAULT = "AMR-WB-OA,AMR-WB,PCMU,PCMA";

    private enum Name {
        AMR_WB,
        AMR_WB_OA,
        PCMU,
        PCMA
    }

    private Codecs() {}

    /** Where this machine has no AMR-WB, says so and puts G.711 in its place. */
    static List<SpeechCodec> named(String list, Consumer<String> warnings) {
        List<SpeechCodec> wanted = Setting.items(list).stream()
                .<SpeechCodec>map(name -> switch (Words.choice("codec", name, Name.class)) {
                    case AMR_WB -> AmrWb.BANDWIDTH_EFFICIENT;
                    case AMR_WB_OA -> AmrWb.OCTET_ALIGNED;
                    case PCMU -> G711.PCMU;
                    case PCMA -> G711.PCMA;
                })
                .toList();
        if (wanted.isEmpty()) {
            throw new IllegalArgumentException("at least one codec is needed");
        }
        List<SpeechCodec> others =
                wanted.stream().filter(codec -> !(codec instanceof AmrWb)).toList();
        if (others.size() == wanted.size() || AmrWb.isAvailable()) {
            return wanted;
        }
        warnings.accept(AmrWb.MISSING + "; using G.711");
        return others.isEmpty() ? List.of(G711.values()) : others;
    }
}
