package org.mcptt.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.dialog.IncomingInvite;
import org.mcptt.sip.dialog.LocalParty;
import org.mcptt.sip.dialog.OutgoingInvite;
import org.mcptt.sip.dialog.Session;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.transaction.ServerTransaction;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.ListeningPoint;

/** Tests calls under packet loss. Callers and callees have their own transactions here, so that they retransmit. */
class LossTest extends Lab {
    private static final int CALLS = 1000;

    private final Random random = new Random(7);
    private final SipStack core = new SipStack(internet.host("udp://127.0.0.2:5090"), List.of(clock), "core");
    private final LocalParty handset = new LocalParty("<sip:127.0.0.2:5090>", any -> true);
    private final Map<String, Integer> outcomes = new TreeMap<>();

    private final class Handset implements OutgoingInvite.Listener {
        @Override
        public void accepted(Session session, SipResponse response, Optional<Sdp> answer) {
            outcomes.merge("connected", 1, Integer::sum);
            hangUpLater(session);
        }

        @Override
        public void failed(SipResponse response) {
            outcomes.merge("failed", 1, Integer::sum);
        }

        @Override
        public Sdp answer(Sdp offer) {
            return offer();
        }

        @Override
        public Sdp offer() {
            return Sdp.parse(OFFER.getBytes(UTF_8));
        }

        @Override
        public void progress(SipResponse response) {}

        @Override
        public void answered(Sdp answer) {}

        @Override
        public void ended(Session.Ending ending, Optional<SipRequest> bye) {}
    }

    private void hangUpLater(Session session) {
        clock.schedule(Duration.ofMillis(random.nextInt(3000)), session::bye);
    }

    private void ring(ServerTransaction transaction) {
        IncomingInvite invite = new IncomingInvite(transaction, handset);
        invite.progress(SipResponse.of(180));
        clock.schedule(Duration.ofMillis(random.nextInt(1000)), () -> {
            if (!transaction.isAnswered()) {
                hangUpLater(invite.accept(Headers.NONE, new Handset().offer(), List.of(), new Handset()));
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"10, 995", "40, 800"})
    void aThousandCallsEachConnectOrFailCleanly(int percentLost, int leastConnected) {
        IntStream.range(0, 2 * CALLS).forEach(i -> user("u" + i + "x", ALL, ""));
        boot(CORE.replace("5070", "5090"));
        IntStream.range(0, 2 * CALLS).forEach(i -> register("u" + i + "x"));
        core.start(endpoint -> this::ring);
        AtomicInteger lost = new AtomicInteger();
        internet.lose(() -> random.nextInt(100) < percentLost && lost.incrementAndGet() > 0);
        SipEndpoint endpoint = core.endpoints().get(0);
        for (int i = 0; i < CALLS; i++) {
            String caller = impu("u" + 2 * i + "x");
            SipRequest request = SipRequest.outOfDialog("INVITE", PSI, caller, PSI, endpoint.newCallId())
                    .with("P-Asserted-Identity", "<" + caller + ">");
            new OutgoingInvite(
                            endpoint,
                            Flow.through(ListeningPoint.hop(SERVER)),
                            handset,
                            request,
                            new Handset().offer(),
                            List.of(Body.of(LIST, list("u" + (2 * i + 1) + "x"))))
                    .send(new Handset());
            clock.elapseSeconds(0.02);
        }
        clock.elapseSeconds(200);
        assertThat(lost.get()).isGreaterThan(CALLS);
        assertThat(outcomes.get("connected")).isGreaterThanOrEqualTo(leastConnected);
        assertThat(outcomes.get("connected") + outcomes.getOrDefault("failed", 0))
                .isEqualTo(CALLS);
        assertThat(log.stream().map(line -> line.replaceFirst(".*caller-leg=(\\w+).*", "$1")))
                .doesNotHaveDuplicates();
        assertIdle();
        assertThat(core.load().dialogs() + core.load().transactions()).isZero();
    }
}
