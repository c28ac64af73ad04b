package org.mcptt.sip.sdp;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Interns the strings that nearly every SDP has. Each call keeps its SDPs, so sharing these strings saves memory. */
final class CommonStrings {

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

    private CommonStrings() {}

    static String intern(String word) {
        return WORDS.getOrDefault(word, word);
    }
}
