package org.mcptt.client.access;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;

/** Publishes the client's answer mode setting to the server (TS 24.379 7.2.2, 7.2.3; RFC 3903). */
final class Publication {
    private static final long MAX_EXPIRES = 4_294_967_295L;

    private final ServiceAccess access;
    private final Account account;
    private @Nullable String entityTag;
    private @Nullable AnswerMode published;

    Publication(ServiceAccess access, Account account) {
        this.access = access;
        this.account = account;
    }

    /** Returns whether the server has the setting, as far as the client knows. */
    boolean exists() {
        return entityTag != null;
    }

    /** Sends an initial, modifying or refreshing PUBLISH, whichever is needed. */
    void publish(AnswerMode setting, Consumer<SipResponse> outcome) {
        SipRequest request = request(MAX_EXPIRES);
        if (entityTag == null || setting != published) {
            Body settings = new PocSettings(List.of(new PocSettings.Entity(account.clientId(), setting))).toBody();
            request = request.withBody(Multipart.after(info().toBody(), List.of(settings)));
        }
        access.ask(request, response -> {
            entityTag = response.isSuccess() ? response.header("SIP-ETag").orElse(null) : null;
            published = setting;
            outcome.accept(response);
        });
    }

    /** Logs off by removing the publication (TS 24.379 7.2.1A). */
    void remove(Consumer<SipResponse> outcome) {
        access.ask(request(0), outcome);
        entityTag = null;
    }

    static Duration lifetime(SipResponse success) {
        return Duration.ofSeconds(DeltaSeconds.parse(success.header("Expires")).orElse(MAX_EXPIRES));
    }

    /**
     * Builds the mcptt-info body. Only the initial PUBLISH carries the access token; later ones rely on the server's
     * binding.
     */
    private McpttInfo info() {
        return account.tokenFor(TokenIn.PUBLISH)
                .filter(token -> entityTag == null)
                .map(token -> account.info().with(McpttInfo.Element.ACCESS_TOKEN, token))
                .orElse(account.info().with(McpttInfo.Element.REQUEST_URI, account.mcpttId()));
    }

    private SipRequest request(long seconds) {
        SipRequest request = access.request("PUBLISH")
                .with(Headers.of("Event", PocSettings.EVENT, "Expires", String.valueOf(seconds)));
        return entityTag == null ? request : request.with("SIP-If-Match", entityTag);
    }
}
