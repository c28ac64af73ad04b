package org.mcptt.client.cli;

import java.util.List;
import java.util.function.Consumer;
import org.mcptt.client.audio.AmrWb;
import org.mcptt.client.audio.G711;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.script.Words;

/** Parses the codec names of the {@code codecs} setting. */
final class Codecs {
    /** The octet-aligned format comes first, because Wireshark assumes it regardless of the SDP. */
    static final String DEFAULT = "AMR-WB-OA,AMR-WB,PCMU,PCMA";

    /** Lists the codec names that a user can write. */
    private enum Name {
        AMR_WB,
        AMR_WB_OA,
        PCMU,
        PCMA
    }

    private Codecs() {}

    /** Parses a list of codecs. If AMR-WB is not installed, this warns and falls back to G.711. */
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
