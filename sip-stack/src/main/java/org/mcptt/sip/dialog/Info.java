package org.mcptt.sip.dialog;

import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;

/** An INFO of the MCPTT package (TS 24.379 annex J). */
final class Info {
    private static final Headers PACKAGE =
            Headers.of("Info-Package", McpttInfo.INFO_PACKAGE, "Content-Disposition", "Info-Package");

    private Info() {}

    static boolean isOne(SipRequest request) {
        return request.method().equals("INFO") && request.headers().lists("Info-Package", McpttInfo.INFO_PACKAGE);
    }

    /** {@code gone} runs if the answer shows that the peer has lost the dialog (RFC 3261 12.2.1.2). */
    static void send(DialogEnd end, McpttInfo info, Runnable gone) {
        end.send(end.next("INFO").with(PACKAGE).withBody(info.toBody()), response -> {
            if (response.status() == 481 || response.status() == 408) {
                gone.run();
            }
        });
    }
}
