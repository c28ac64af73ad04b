package org.mcptt.server.sip;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.server.identity.registry.Registry;
import org.mcptt.server.identity.registry.RequestSource;
import org.mcptt.server.identity.registry.SettingsPublisher;
import org.mcptt.server.identity.trust.Authoriser;
import org.mcptt.server.identity.trust.RequestOrigin;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Syntax;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transport.Hop;

/**
 * Handles a PUBLISH of a client's service settings, such as its answer mode. The same request may also carry the
 * client's service authorisation, or log it off (TS 24.379 7.3.3 to 7.3.5).
 */
public final class SettingsPublishHandler implements Consumer<ServerTransaction> {
    private static final long DEFAULT_EXPIRES_SECONDS = 3600;

    private final TrustPolicy trust;
    private final Authoriser authoriser;
    private final Registry registry;
    private final SettingsPublisher publisher;

    public SettingsPublishHandler(TrustPolicy trust, Authoriser authoriser, Registry registry) {
        this.trust = trust;
        this.authoriser = authoriser;
        this.registry = registry;
        this.publisher = new SettingsPublisher(registry);
    }

    @Override
    public void accept(ServerTransaction transaction) {
        SipRequest request = transaction.request();
        Instant now = Requests.now(transaction);

        PublishRequest publish = PublishRequest.read(transaction, trust, DEFAULT_EXPIRES_SECONDS);
        RequestOrigin.Client client = publish.client();
        McpttInfo info = publish.info();
        Optional<PocSettings> settings = publish.bodies().pocSettings();
        Optional<String> token = info.get(McpttInfo.Element.ACCESS_TOKEN).filter(any -> !publish.removes());
        if (settings.isEmpty()
                && publish.ifMatch().isEmpty()
                && token.isEmpty()
                && (!publish.removes() || publish.bodies().isEmpty())) {
            throw publish.bodies().isEmpty()
                    ? new BadMessageException("a PUBLISH needs a body or SIP-If-Match")
                    : new BadMessageException(
                            415, "the body has no poc-settings", Headers.of("Accept", PocSettings.MEDIA_TYPE));
        }
        String clientId = info.get(McpttInfo.Element.CLIENT_ID).orElse("");
        String identity = publisher
                .recordKey(client.publicIdentities(), clientId, publish.ifMatch(), now)
                .or(() -> client.publicIdentities().stream().findFirst())
                .orElseThrow(() -> SenderResolver.unknown(client));
        RequestSource source =
                new RequestSource(Hop.back(request.topVia(), transaction.source()), request.contact(), sentBy(request));

        Requests.whenDone(transaction, authoriser.authorise(identity, token), user -> {
            var publication = new SettingsPublisher.Publication(
                    identity,
                    clientId,
                    user,
                    Requests.identity(info, McpttInfo.Element.REQUEST_URI).filter(any -> token.isEmpty()),
                    publish.ifMatch(),
                    settings,
                    publish.entityTag(),
                    now.plusSeconds(publish.seconds()),
                    source,
                    authoriser.needsTokens() && user.isPresent() && client.address() == null);
            Requests.whenDone(transaction, publisher.publish(publication, now), record -> {
                SipResponse success = publish.success();
                boolean multipleDevices = publish.ifMatch().isEmpty()
                        && user.filter(known ->
                                        registry.devices(known.id(), now).size() > 1)
                                .isPresent();
                transaction.respond(
                        multipleDevices
                                ? success.withBody(McpttInfo.EMPTY
                                        .with(McpttInfo.Element.MULTIPLE_DEVICES_IND, "true")
                                        .toBody())
                                : success);
            });
        });
    }

    /** Returns the address in the last Via as a URI, unless it is unreadable. */
    private static Optional<Uri> sentBy(SipRequest request) {
        List<String> vias = request.headers().items("Via");
        String via = Syntax.withoutParameters(vias.get(vias.size() - 1));
        return Uri.tryParse("sip:" + via.substring(via.lastIndexOf(' ') + 1));
    }
}
