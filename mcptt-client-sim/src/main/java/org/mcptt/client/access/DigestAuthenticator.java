package org.mcptt.client.access;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.digest.DigestClient;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;

/** Adds digest credentials to requests, and responds to 401 and 407 challenges. */
final class DigestAuthenticator {
    /** Allows one response to the challenge, and one more in case the nonce has become stale. */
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

    /**
     * Sends a request, resends it with credentials if it is challenged, and passes the final response to
     * {@code outcome}.
     */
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
