package org.mcptt.server.leg;

import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.sip.message.Headers;

/** A way to reach a callee other than by a new INVITE. */
public interface Bearer {
    /** A leg that has sent nothing yet. {@code byInvite} gives the usual one, with some more headers. */
    CalleeLeg carry(CalleeLine line, Function<Headers, CalleeLeg> byInvite);
}
