package org.mcptt.server.sip.leg;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.setup.Destination;
import org.mcptt.server.call.setup.OutOfDialogSender;
import org.mcptt.server.identity.trust.ImsCore;
import org.mcptt.server.identity.trust.Partner;
import org.mcptt.sip.body.AliasFilter;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.Multipart;
import org.mcptt.sip.dialog.Fetch;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transport.Hop;

/** Sends MESSAGE requests and one-time SUBSCRIBE requests (fetches) from our public service identity. */
public record SipOutOfDialogSender(SipEndpoint endpoint, String identity, Optional<ImsCore> core)
        implements OutOfDialogSender {
    /**
     * This is well below the transaction timeout of 32 s, after which the original sender of a relayed MESSAGE would
     * give up without learning why.
     */
    private static final Duration MESSAGE_TIMEOUT = Duration.ofSeconds(16);

    private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(4);

    @Override
    public Scheduler owner() {
        return endpoint.scheduler();
    }

    @Override
    public String agent() {
        return endpoint.agent();
    }

    @Override
    public CompletableFuture<SipResponse> send(Destination destination, McpttInfo info) {
        TargetAddress address = TargetAddress.of(destination, core);
        CompletableFuture<SipResponse> result = new CompletableFuture<>();
        Scheduler.Timer timeout = owner().schedule(MESSAGE_TIMEOUT, () -> result.complete(SipResponse.of(480)));
        endpoint.send(
                address.request("MESSAGE", identity, endpoint.newCallId()).withBody(info.toBody()),
                address.flow().hop(),
                response -> {
                    if (!response.isProvisional()) {
                        timeout.cancel();
                        result.complete(responseForSender(response));
                    }
                });
        return result;
    }

    @Override
    public CompletableFuture<Optional<AliasPresence>> fetch(Partner partner, McpttInfo info) {
        TargetAddress address = TargetAddress.of(new Destination.Remote(partner), core);
        Hop hop = address.flow().hop();
        AliasFilter filter =
                new AliasFilter(info.get(McpttInfo.Element.REQUEST_URI).orElseThrow());
        SipRequest subscribe = address.request("SUBSCRIBE", identity, endpoint.newCallId())
                .with(Headers.of("Event", AliasPresence.EVENT, "Accept", AliasPresence.MEDIA_TYPE))
                .withBody(Multipart.of(info.toBody(), filter.toBody()));
        LocalParty local = new LocalParty("<" + endpoint.localFor(hop).uri("") + ">", address.trusts());
        return Fetch.send(endpoint, subscribe, hop, local, FETCH_TIMEOUT)
                .thenApply(notify -> notify.flatMap(SipOutOfDialogSender::holders));
    }

    /**
     * Maps the recipient's response to the one for the original sender. An authentication challenge or a timeout is not
     * relayed as it is, because the sender would take it to be about its own request.
     */
    private SipResponse responseForSender(SipResponse response) {
        if (response.isSuccess()) {
            return SipResponse.of(200);
        }
        return response.status() / 100 == 4
                        && !response.isLocal()
                        && !Set.of(401, 407, 408).contains(response.status())
                ? SipResponse.of(response.status()).with(FailureResponses.mcpttWarnings(response))
                : FailureResponses.of(response, false, agent()).response();
    }

    private static Optional<AliasPresence> holders(SipRequest notify) {
        try {
            return Bodies.of(notify).aliasPresence().or(() -> Optional.of(new AliasPresence("", List.of(), false, "")));
        } catch (BadMessageException unreadable) {
            return Optional.empty();
        }
    }
}
