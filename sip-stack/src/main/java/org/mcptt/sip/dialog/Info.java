package org.mcptt.sip.dialog;

import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;

/** Sends and recognises INFO requests of the MCPTT info package (TS 24.379 annex J). */
final class Info {
    private static final Headers PACKAGE =
            Headers.of("Info-Package", McpttInfo.INFO_PACKAGE, "Content-Disposition", "Info-Package");

    private Info() {}

    static boolean isMcpttInfo(SipRequest request) {
        return request.method().equals("INFO") && request.headers().lists("Info-Package", McpttInfo.INFO_PACKAGE);
    }

    /** Sends an INFO. {@code gone} runs if the response shows that the peer has lost the dialog (RFC 3261 12.2.1.2). */
    static void send(DialogContext context, McpttInfo info, Runnable gone) {
        context.send(context.next("INFO").with(PACKAGE).withBody(info.toBody()), response -> {
            if (response.status() == 481 || response.status() == 408) {
                gone.run();
            }
        });
    }
}
