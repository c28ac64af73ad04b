package org.mcptt.server.sip;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.mcptt.server.identity.trust.TrustPolicy;
import org.mcptt.server.support.LogLine;
import org.mcptt.sip.body.AliasPresence;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.body.PocSettings;
import org.mcptt.sip.body.ResourceList;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.RequestHandler;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.Triage;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The entry point of SIP requests into the server, with one instance for each SIP thread. It rejects untrusted sources
 * and unsupported methods, answers OPTIONS and requests that are shed in an overload, and passes every other request
 * outside a dialog to the handler for its method.
 */
public final class RequestDispatcher implements RequestHandler {
    private static final Logger LOG = LoggerFactory.getLogger(RequestDispatcher.class);
    private static final Duration WARNING_INTERVAL = Duration.ofSeconds(10);
    private static final Set<String> IN_DIALOG_METHODS = Set.of("BYE", "UPDATE", "PRACK", "INFO", "NOTIFY");

    private final SipEndpoint endpoint;
    private final TrustPolicy trust;
    private final OverloadClassifier classifier;
    private final ClusterRequestForwarder forwarder;
    private final LongAdder shed;
    private final BooleanSupplier draining;
    private final Map<String, Consumer<ServerTransaction>> methods;
    private final Headers capabilities;
    private Instant nextUntrustedWarning = Instant.MIN;
    private Instant nextOverloadWarning = Instant.MIN;

    public RequestDispatcher(
            SipEndpoint endpoint,
            TrustPolicy trust,
            OverloadClassifier classifier,
            ClusterRequestForwarder forwarder,
            LongAdder shed,
            BooleanSupplier draining,
            Map<String, Consumer<ServerTransaction>> methods) {
        this.endpoint = endpoint;
        this.trust = trust;
        this.classifier = classifier;
        this.forwarder = forwarder;
        this.shed = shed;
        this.draining = draining;
        this.methods = methods;
        this.capabilities = Headers.of(
                "Allow",
                String.join(", ", new TreeSet<>(methods.keySet())) + ", ACK, CANCEL, BYE, UPDATE, PRACK, OPTIONS",
                "Allow-Events",
                PocSettings.EVENT + ", " + AliasPresence.EVENT,
                "Supported",
                "timer, 100rel, path, tdialog, norefersub, multiple-refer, answermode",
                "Accept",
                String.join(
                        ", ",
                        Sdp.MEDIA_TYPE,
                        "multipart/mixed",
                        McpttInfo.MEDIA_TYPE,
                        ResourceList.MEDIA_TYPE,
                        PocSettings.MEDIA_TYPE,
                        AliasPresence.MEDIA_TYPE));
    }

    @Override
    public Optional<SipResponse> screen(SipRequest request, Link source) {
        String method = request.method();
        boolean initial = request.to().tag().isEmpty() && !method.equals("CANCEL");
        if (initial && method.equals("OPTIONS")) {
            // OPTIONS gets the status that an INVITE would get (RFC 3261 11.2), so that a core that probes a draining
            // server sends its calls elsewhere.
            return Optional.of(
                    SipResponse.of(draining.getAsBoolean() ? 503 : 200).with(capabilities));
        }
        if (!trust.admits(source)) {
            warnUntrusted(request, source);
            return Optional.of(TrustPolicy.untrusted().response(endpoint.agent()));
        }
        if (initial && forwarder.mayBeStale()) {
            return Optional.of(SipResponse.of(503).with("Retry-After", "1"));
        }
        if (initial && !methods.containsKey(method)) {
            return Optional.of(SipResponse.of(IN_DIALOG_METHODS.contains(method) ? 481 : 501)
                    .with(capabilities));
        }
        return Optional.empty();
    }

    @Override
    public void onRequest(ServerTransaction transaction) {
        Requests.serve(
                transaction,
                () -> requireNonNull(methods.get(transaction.request().method()))
                        .accept(transaction));
    }

    @Override
    public boolean isStray(SipRequest request, Link source) {
        return forwarder.refersToUnknownDialog(request, source);
    }

    @Override
    public void stray(SipRequest request, Link source, Runnable unknown) {
        if (trust.admits(source)) {
            forwarder.search(endpoint, request, source, unknown);
        }
    }

    @Override
    public Optional<Triage> triage(SipRequest request, Link source) {
        return Optional.of(classifier.of(request, source, endpoint.scheduler().now()));
    }

    @Override
    public SipResponse shed(SipRequest request) {
        shed.increment();
        Instant now = endpoint.scheduler().now();
        if (!now.isBefore(nextOverloadWarning)) {
            nextOverloadWarning = now.plus(WARNING_INTERVAL);
            LOG.warn(
                    "{}",
                    new LogLine()
                            .word("overloaded")
                            .field("method", request.method())
                            .field("from", request.from().uri())
                            .field("shed", shed.sum())
                            .field("reason", "new requests wait too long, or one sender has too many waiting"));
        }
        // Retry-After varies with the Call-ID, so that clients that were refused together do not all retry together.
        int seconds =
                1 + Math.floorMod(request.callId().hashCode(), request.method().equals("INVITE") ? 3 : 20);
        return SipResponse.of(503).with("Retry-After", String.valueOf(seconds));
    }

    /**
     * Logs a request from an untrusted source. The warning reveals a mistake in the configuration, and is rate-limited
     * so that a flood cannot fill the log.
     */
    private void warnUntrusted(SipRequest request, Link source) {
        Instant now = endpoint.scheduler().now();
        if (!now.isBefore(nextUntrustedWarning)) {
            nextUntrustedWarning = now.plus(WARNING_INTERVAL);
            LOG.warn(
                    "{}",
                    new LogLine()
                            .word("refused 403")
                            .field("method", request.method())
                            .field("source", Addresses.text(source.remote()))
                            .field("reason", "the source is in neither sip.core.trusted nor a partner's trusted"));
        }
    }
}
