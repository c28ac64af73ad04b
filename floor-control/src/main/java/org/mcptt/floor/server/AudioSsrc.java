package org.mcptt.floor.server;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The SSRC that Floor Granted and Floor Taken name for one participant's speech. RTP is forwarded unchanged, because
 * SRTP authenticates its header, and some clients ignore the SSRC that they are granted. So what a participant really
 * sends outranks what it signalled, which outranks a guess, which outranks the SSRC that the server allocated.
 */
final class AudioSsrc {
    private long value;
    private @Nullable Long signalled;
    /** False while the value is only the allocated one, and no message has named it. */
    private boolean settled;

    AudioSsrc(long allocated, @Nullable Long signalled) {
        value = allocated;
        signal(signalled);
    }

    /** Applies the SSRC in the participant's latest SDP. An SDP that repeats the earlier value changes nothing. */
    void signal(@Nullable Long ssrc) {
        if (ssrc != null && !Objects.equals(ssrc, signalled)) {
            use(ssrc);
        }
        signalled = ssrc;
    }

    /** Takes an SSRC that the participant uses in other packets. Most clients use one SSRC for everything. */
    void guess(long ssrc) {
        if (!settled && ssrc != 0) {
            use(ssrc);
        }
    }

    void use(long ssrc) {
        value = ssrc;
        settled = true;
    }

    /** Returns the SSRC to put in a message. No guess replaces it afterwards, because the participant may adopt it. */
    long announce() {
        settled = true;
        return value;
    }
}
