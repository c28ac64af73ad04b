package org.mcptt.server.call;

import org.mcptt.sip.body.Extras;
import org.mcptt.sip.body.McpttInfo;

/** One party's side of a call. */
public interface Leg {
    /** What a leg tells its call. */
    interface Events {
        /** Before or after the answer. The leg still needs its release. */
        void ended(Ending ending);

        void changing(Change change);
    }

    /** Asks whether the party is still there. If not, the leg reports its end. */
    void probe();

    /** Sends a re-INVITE with the media as they are. If it fails, the call goes on. */
    void reinvite(Extras extras);

    /** Sends an INFO. */
    void inform(McpttInfo info);

    /** Ends the leg in whatever way its state calls for, and frees all that it holds. It reports nothing afterwards. */
    void release(Ending ending);
}
