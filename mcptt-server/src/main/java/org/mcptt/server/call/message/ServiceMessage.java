package org.mcptt.server.call.message;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.Uri;

/** A MESSAGE on its way from one user to another. */
public record ServiceMessage(String senderId, List<String> recipients, McpttInfo info, OutOfDialogSender outOfDialog) {
    /** The request type, or else the response type, or else empty. */
    public String type() {
        return info.get(McpttInfo.Element.REQUEST_TYPE)
                .or(() -> info.get(McpttInfo.Element.RESPONSE_TYPE))
                .orElse("");
    }

    /** Throws the 403/145. */
    public String recipientId() {
        return Optional.of(recipients)
                .filter(all -> all.size() == 1)
                .flatMap(all -> Uri.tryParse(all.get(0)))
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the MESSAGE does not name one recipient"))
                .addressOfRecord();
    }

    /** The user or alias that the recipient is to call. Throws the 403/145. */
    public String target(McpttInfo.Element... inOneOf) {
        return Stream.of(inOneOf)
                .flatMap(element -> info.identity(element).stream())
                .findFirst()
                .orElseThrow(() -> McpttWarning.NO_CALLED_PARTY.because("the MESSAGE has no URI in " + inOneOf[0]));
    }

    public Instant now() {
        return outOfDialog.owner().now();
    }

    public ServiceMessage withInfo(McpttInfo other) {
        return new ServiceMessage(senderId, recipients, other, outOfDialog);
    }
}
