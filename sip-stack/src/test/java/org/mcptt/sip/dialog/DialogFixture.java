package org.mcptt.sip.dialog;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.sdp.Codec;
import org.mcptt.sip.sdp.Media;
import org.mcptt.sip.sdp.Sdp;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Flow;
import org.mcptt.sip.transport.ListeningPoint;

/** An endpoint that takes and makes calls, a scripted peer, and a list of what the endpoint's owner was told. */
abstract class DialogFixture {
    static final String SDP = "v=0\no=- 1 1 IN IP4 127.0.0.2\ns=-\nc=IN IP4 127.0.0.2\nt=0 0\nm=audio 4000 RTP/AVP 0\n";
    static final LocalParty US = new LocalParty(
            "<sip:us@127.0.0.1:5060>",
            source -> !Addresses.text(source.remote().getAddress()).equals("127.0.0.9"));

    final FakeClock clock = new FakeClock();
    final FakeInternet internet = new FakeInternet(clock);
    final SipStack stack = new SipStack(internet.host("udp://127.0.0.1:5060"), List.of(clock), "test");
    final Peer peer = internet.peer("udp://127.0.0.2:5060").talkingTo("udp://127.0.0.1:5060");
    final List<String> told = new ArrayList<>();
    final Owner owner = new Owner();
    IncomingInvite incoming;
    OutgoingInvite outgoing;
    Session session;

    @BeforeEach
    void start() {
        stack.start(endpoint -> transaction -> {
            incoming = new IncomingInvite(transaction, US);
            incoming.onWithdrawn(() -> told.add("withdrawn"));
        });
    }

    @AfterEach
    void nothingIsLeft() {
        if (session != null) {
            session.bye();
        }
        clock.elapseSeconds(120);
        assertThat(stack.load().transactions()).isZero();
        assertThat(stack.load().dialogs()).isZero();
        assertThat(clock.timers()).isZero();
    }

    static Sdp sdp(int port) {
        return Sdp.of(
                InetAddress.getLoopbackAddress(),
                List.of(),
                List.of(Media.speech(port, "RTP/AVP", List.of(Codec.PCMU), List.of(), List.of())));
    }

    Text invite() {
        return peer.request("INVITE", "sip:us@example.org", "sip:peer@example.org")
                .body("application/sdp", SDP);
    }

    SipResponse accept() {
        session = incoming.accept(Headers.NONE, sdp(5000), List.of(), owner);
        return peer.expectResponse(200);
    }

    SipResponse establish(Text invite) {
        peer.send(invite);
        SipResponse success = accept();
        peer.send(peer.ack(success));
        return success;
    }

    SipRequest call() {
        SipEndpoint endpoint = stack.endpoints().get(0);
        SipRequest request = SipRequest.outOfDialog(
                "INVITE", "sip:peer@example.org", "sip:us@example.org", "sip:peer@example.org", endpoint.newCallId());
        outgoing = new OutgoingInvite(
                endpoint, Flow.through(ListeningPoint.hop("udp://127.0.0.2:5060")), US, request, sdp(5000), List.of());
        outgoing.send(owner);
        return peer.expectRequest("INVITE");
    }

    Text answer(SipRequest request) {
        return peer.response(200, request).body("application/sdp", SDP);
    }

    final class Owner implements OutgoingInvite.Listener {
        @Override
        public void progress(SipResponse response) {
            told.add("progress " + response.status());
        }

        @Override
        public void accepted(Session accepted, SipResponse response, Optional<Sdp> answer) {
            session = accepted;
            told.add("accepted " + answer.map(sdp -> sdp.media().get(0).port()).orElse(0));
        }

        @Override
        public void failed(SipResponse response) {
            told.add("failed " + response.status());
        }

        @Override
        public Sdp answer(Sdp offer) {
            told.add("offered " + offer.media().get(0).port());
            return sdp(5000);
        }

        @Override
        public Sdp offer() {
            return sdp(5000);
        }

        @Override
        public void answered(Sdp answer) {
            told.add("answered " + answer.media().get(0).port());
        }

        @Override
        public void ended(Session.Ending ending, Optional<SipRequest> bye) {
            told.add("ended " + ending);
        }
    }
}
