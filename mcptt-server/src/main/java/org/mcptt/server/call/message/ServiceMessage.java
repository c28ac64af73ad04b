package org.mcptt.server.call.message;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;

/**
 * A service's MESSAGE while it is relayed from one user to another.
 *
 * @param outOfDialog sends it on to the recipient
 */
public record ServiceMessage(String senderId, List<String> recipients, McpttInfo info, OutOfDialogSender outOfDialog) {
    /** Returns the request type, or else the response type, or else an empty string. */
    public String type() {
        return info.get(McpttInfo.Element.REQUEST_TYPE)
                .or(() -> info.get(McpttInfo.Element.RESPONSE_TYPE))
                .orElse("");
    }

    /** Returns the recipient's MCPTT ID. Throws a 403/145 {@link Refusal} unless the MESSAGE names exactly one. */
    public String recipientId() {
        return Optional.of(recipients)
                .filter(all -> all.size() == 1)
                .flatMap(all -> Uri.tryParse(all.get(0)))
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the MESSAGE does not name one recipient"))
                .addressOfRecord();
    }

    /**
     * Returns the user or alias that the recipient is asked to call, from the first of these elements that holds a URI.
     * Throws a 403/145 {@link Refusal} if none does.
     */
    public String target(McpttInfo.Element... elements) {
        return Stream.of(elements)
                .flatMap(element -> info.identity(element).stream())
                .findFirst()
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the MESSAGE has no URI in " + elements[0]));
    }

    public Instant now() {
        return outOfDialog.owner().now();
    }

    public ServiceMessage withInfo(McpttInfo other) {
        return new ServiceMessage(senderId, recipients, other, outOfDialog);
    }
}
