package org.mcptt.server.service.preestablished;

import java.util.stream.Stream;
import org.mcptt.sip.dialog.Dialog;
import org.mcptt.sip.message.Parameters;
import org.mcptt.sip.message.Syntax;

/**
 * The identifiers by which messages refer to a pre-established session.
 *
 * @param identity the session's URI (TS 24.379 4.5)
 * @param dialog the session's dialog, as it was when this member set it up or took it over
 */
record SessionName(String identity, Dialog dialog) {

    String callId() {
        return dialog.callId();
    }

    /**
     * Returns whether a Target-Dialog value (RFC 4538) names this session. The tags may be in either order, because
     * clients differ on which one is local.
     */
    boolean isNamedBy(String targetDialog) {
        Parameters tags = Parameters.of(targetDialog);
        return Syntax.withoutParameters(targetDialog).equals(dialog.callId())
                && Stream.of("local-tag", "remote-tag")
                        .flatMap(name -> tags.get(name).stream())
                        .allMatch(tag -> tag.equals(dialog.localTag()) || tag.equals(dialog.remoteTag()));
    }

    /** Returns the Replaces value (RFC 3891) for an INVITE to the handset that replaces this session. */
    String replaces() {
        return dialog.callId() + ";to-tag=" + dialog.remoteTag() + ";from-tag=" + dialog.localTag();
    }
}
