package org.mcptt.sip.sdp;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The words that nearly every description has. A call keeps its descriptions, and so all share one copy of these. */
final class Vocabulary {

    private static final Map<String, String> WORDS = Stream.of(
                    "audio",
                    "application",
                    "speech",
                    "RTP/AVP",
                    "RTP/SAVP",
                    "udp",
                    "MCPTT",
                    "rtpmap",
                    "fmtp",
                    "ptime",
                    "maxptime",
                    "rtcp",
                    "ssrc",
                    "sendrecv",
                    "candidate",
                    "ice-ufrag",
                    "ice-pwd",
                    "20",
                    "240")
            .collect(Collectors.toMap(word -> word, word -> word));

    private Vocabulary() {}

    static String shared(String word) {
        return WORDS.getOrDefault(word, word);
    }
}
