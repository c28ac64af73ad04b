package org.mcptt.server.sip;

import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.registry.Publisher;
import org.mcptt.server.registry.Registry;
import org.mcptt.server.trust.Authoriser;
import org.mcptt.server.trust.Origin;
import org.mcptt.server.trust.Trust;
import org.mcptt.sip.body.Bodies;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Tokens;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Hop;

/** PUBLISH of a client's settings, which may also authorise it or log it off (TS 24.379 7.3.3 to 7.3.5). */
public final class PublishHandler implements Consumer<ServerTransaction> {
    private static final long USUAL_SECONDS = 3600;

    private final Trust trust;
    private final Authoriser authoriser;
    private final Registry registry;

    public PublishHandler(Trust trust, Authoriser authoriser, Registry registry) {
        this.trust = trust;
        this.authoriser = authoriser;
        this.registry = registry;
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Serving.now(transaction);

        Origin.Client client = trust.client(request, transaction.source(), now);
        Bodies bodies = Bodies.of(request);
        McpttInfo info = Serving.plainInfo(bodies);
        Optional<PocSettings> settings = bodies.pocSettings();
        Optional<String> ifMatch = request.header("SIP-If-Match").map(Syntax::unquote);
        long seconds = request.expires().orElse(USUAL_SECONDS);
        Optional<String> token = info.get(McpttInfo.Element.ACCESS_TOKEN).filter(any -> seconds > 0);
        if (settings.isEmpty() && ifMatch.isEmpty() && token.isEmpty() && (seconds > 0 || bodies.isEmpty())) {
            throw bodies.isEmpty()
                    ? new BadMessageException("a PUBLISH needs a body or SIP-If-Match")
                    : new BadMessageException(
                            415, "the body has no poc-settings", Headers.of("Accept", PocSettings.MEDIA_TYPE));
        }
        String identity = client.publicIdentities().stream()
                .min(Comparator.comparing(asserted ->
                        registry.enrolment(asserted, now).registrations().isEmpty()))
                .orElseThrow(() -> Senders.unknown(client));
        Hop back = Hop.back(request.topVia(), transaction.source());
        String entityTag = Tokens.next();
        Serving.after(transaction, authoriser.authorise(identity, token), user -> {
            var publication = new Publisher.Publication(
                    identity,
                    info.get(McpttInfo.Element.CLIENT_ID).orElse(""),
                    user,
                    Serving.identity(info, McpttInfo.Element.REQUEST_URI).filter(any -> token.isEmpty()),
                    ifMatch,
                    settings,
                    entityTag,
                    now.plusSeconds(seconds),
                    registration -> registration.flow() != null
                            && registration.flow().hop().equals(back),
                    authoriser.needsTokens() && user.isPresent() && client.address() == null);
            Serving.after(transaction, new Publisher(registry).publish(publication, now), enrolment -> {
                SipResponse success =
                        SipResponse.of(200).with(Headers.of("SIP-ETag", entityTag, "Expires", String.valueOf(seconds)));
                boolean several = ifMatch.isEmpty()
                        && user.filter(known ->
                                        registry.devices(known.id(), now).size() > 1)
                                .isPresent();
                transaction.respond(
                        several
                                ? success.withBody(McpttInfo.EMPTY
                                        .with(McpttInfo.Element.MULTIPLE_DEVICES_IND, "true")
                                        .toBody())
                                : success);
            });
        });
    }
}
