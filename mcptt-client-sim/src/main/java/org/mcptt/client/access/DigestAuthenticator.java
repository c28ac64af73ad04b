package org.mcptt.client.access;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.digest.DigestClient;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;

/** Answers the challenges to one kind of request. */
final class DigestAuthenticator {
    /** One for the challenge, and one in case its nonce has gone stale. */
    private static final int MAX_CHALLENGE_RESPONSES = 2;

    private final @Nullable DigestClient digest;

    DigestAuthenticator(Account account) {
        String password = account.password();
        digest = password == null
                ? null
                : new DigestClient(account.publicIdentity().user(), password);
    }

    SipRequest authorize(SipRequest request) {
        return digest == null ? request : digest.authorize(request);
    }

    Optional<SipRequest> answer(SipRequest request, SipResponse challenge) {
        return digest == null ? Optional.empty() : digest.answer(request, challenge);
    }

    /** Sends a request, again if it is challenged, and hands over the final response. */
    void sendAuthenticated(SipEndpoint endpoint, Hop hop, SipRequest request, Consumer<SipResponse> outcome) {
        attempt(endpoint, hop, authorize(request), MAX_CHALLENGE_RESPONSES, outcome);
    }

    private void attempt(SipEndpoint endpoint, Hop hop, SipRequest request, int left, Consumer<SipResponse> outcome) {
        endpoint.send(request, hop, response -> {
            if (!response.isProvisional()) {
                answer(request, response)
                        .filter(again -> left > 0)
                        .ifPresentOrElse(
                                again -> attempt(endpoint, hop, again, left - 1, outcome),
                                () -> outcome.accept(response));
            }
        });
    }
}
