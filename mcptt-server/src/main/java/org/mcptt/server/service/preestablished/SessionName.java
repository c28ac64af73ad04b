package org.mcptt.server.service.preestablished;

import java.util.stream.Stream;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.Syntax;

/**
 * How messages refer to a pre-established session.
 *
 * @param identity its URI (TS 24.379 4.5)
 * @param dialog as it was when this member got it
 */
record SessionName(String identity, Dialog dialog) {

    String callId() {
        return dialog.callId();
    }

    /** Whether a Target-Dialog names it. Clients differ on which tag is local (RFC 4538). */
    boolean isNamedBy(String targetDialog) {
        Parameters tags = Parameters.of(targetDialog);
        return Syntax.withoutParameters(targetDialog).equals(dialog.callId())
                && Stream.of("local-tag", "remote-tag")
                        .flatMap(name -> tags.get(name).stream())
                        .allMatch(tag -> tag.equals(dialog.localTag()) || tag.equals(dialog.remoteTag()));
    }

    /** For an INVITE to the handset (RFC 3891). */
    String replaces() {
        return dialog.callId() + ";to-tag=" + dialog.remoteTag() + ";from-tag=" + dialog.localTag();
    }
}
