package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.ref.PhantomReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.Network;
import org.mcptt.sip.transport.Transport;

class TransactionTest {
    private final FakeClock clock = new FakeClock();
    private final FakeInternet internet = new FakeInternet(clock);
    private final SipStack stack =
            new SipStack(internet.host("udp://127.0.0.1:5060", "tcp://127.0.0.1:5060"), List.of(clock), "test");
    private final SipEndpoint endpoint = stack.endpoints().get(0);
    private final Peer peer = internet.peer("udp://127.0.0.2:5060").talkingTo("udp://127.0.0.1:5060");
    private final List<ServerTransaction> served = new ArrayList<>();
    private final List<Integer> heard = new ArrayList<>();

    @BeforeEach
    void start() {
        stack.start(any -> served::add);
    }

    @AfterEach
    void nothingIsLeft() {
        served.forEach(transaction -> transaction.respond(SipResponse.of(480)));
        clock.elapseSeconds(70);
        assertThat(stack.load().transactions()).isZero();
        assertThat(clock.timers()).isZero();
    }

    @Test
    void discardedStacksLeaveNeitherAThreadNorTheirMemory() {
        List<PhantomReference<FakeClock>> clocks = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            FakeClock own = new FakeClock();
            clocks.add(new PhantomReference<>(own, null));
            new SipStack(new FakeInternet(own).host("udp://127.0.0.3:5060"), List.of(own), "test")
                    .start(any -> served::add);
        }
        await().until(() -> {
            System.gc();
            return clocks.stream().allMatch(reference -> reference.refersTo(null));
        });
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("EventScannerThread")));
    }

    private Text request(String method) {
        return peer.request(method, "sip:service@example.org", "sip:alice@example.org");
    }

    private SipRequest ours(String method) {
        return SipRequest.outOfDialog(
                method, "sip:bob@example.org", "sip:a@example.org", "sip:bob@example.org", endpoint.newCallId());
    }

    private ClientTransaction send(SipRequest request, String uri) {
        return endpoint.send(request, Hop.of(Uri.parse(uri)), response -> heard.add(response.status()));
    }

    @Nested
    class Serving {
        @Test
        void aTryingGivesTheTimestampBack() {
            List<String> arrived = new ArrayList<>();
            Network host = internet.host("udp://127.0.0.2:5060");
            host.deliverTo((octets, source) -> arrived.add(new String(octets, UTF_8)));
            peer.send(request("INVITE").set("Timestamp", "54.2"));
            assertThat(arrived)
                    .singleElement()
                    .asString()
                    .startsWith("SIP/2.0 100")
                    .contains("\r\nTimestamp: 54.2\r\n");
        }

        @ParameterizedTest
        @CsvSource({"INVITE", "REGISTER"})
        void aFloodOfRefusalsIsAnsweredButKeptOnlyWhileThereIsRoom(String method) {
            stack.start(any -> transaction -> transaction.respond(SipResponse.of(401)));
            for (int round = 0; round < 2; round++) {
                for (int i = 0; i < 200; i++) {
                    peer.send(request(method).add("Via", "SIP/2.0/UDP a;b=" + "x".repeat(60_000)));
                }
                assertThat(peer.drain()).hasSize(200).containsOnly("401");
                assertThat(stack.load().transactions()).isBetween(100, Transactions.MAX_REFUSAL_BYTES / 60_000);
                clock.elapseSeconds(33);
                peer.drain();
            }
        }

        @Test
        void requestsWaitByTheirSizeInMemoryAndNotByTheirNumber() {
            stack.start(any -> new RequestHandler() {
                @Override
                public void onRequest(ServerTransaction transaction) {
                    served.add(transaction);
                }

                @Override
                public Optional<Triage> triage(SipRequest request, Link source) {
                    return Optional.of(new Triage(false, ""));
                }
            });
            for (int i = 0; i < 20; i++) {
                peer.sendWithoutSettling(request("PUBLISH").add("Subject", ";a".repeat(30_000)));
            }
            assertThat(peer.drain()).hasSize(8).containsOnly("503");
            assertThat(served).hasSize(12);
        }

        @Test
        void aRepeatedRequestIsServedOnceAndAnsweredAgain() {
            Text publish = request("PUBLISH");
            peer.send(publish);
            peer.send(publish);
            served.get(0).respond(SipResponse.of(200));
            clock.elapseSeconds(31);
            peer.send(publish);
            assertThat(served).hasSize(1);
            assertThat(peer.drain()).containsExactly("200", "200");
        }

        @Test
        void aRefusalOfAnInviteIsRepeatedUntilItsAck() {
            Text invite = request("INVITE");
            peer.send(invite);
            served.get(0).respond(SipResponse.of(486));
            clock.elapseSeconds(2);
            assertThat(peer.drain()).containsExactly("100", "486", "486", "486");
            peer.send(Peer.cancelOrAck("ACK", invite));
            clock.elapseSeconds(40);
            assertThat(peer.drain()).isEmpty();
        }

        @Test
        void aLateCopyOfAnAcceptedInviteStartsNothing() {
            Text invite = request("INVITE");
            peer.send(invite);
            served.get(0).respond(SipResponse.of(200));
            clock.elapseSeconds(20);
            peer.send(invite);
            assertThat(served).hasSize(1);
        }

        @Test
        void cancelGets200AndTheInvite487WithTheSameTag() {
            Text invite = request("INVITE");
            peer.send(invite);
            served.get(0).onCancel(() -> heard.add(0));
            peer.send(Peer.cancelOrAck("CANCEL", invite));
            assertThat(peer.expectResponse(200).to().tag())
                    .isEqualTo(peer.expectResponse(487).to().tag());
            assertThat(heard).hasSize(1);
        }

        @Test
        void cancelFromAnotherHostChangesNothing() {
            Text invite = request("INVITE");
            peer.send(invite);
            Peer other = internet.peer("udp://127.0.0.3:5060").talkingTo("udp://127.0.0.1:5060");
            assertThat(other.exchange(Peer.cancelOrAck("CANCEL", invite)).status())
                    .isEqualTo(403);
            assertThat(served.get(0).isAnswered()).isFalse();
        }

        @Test
        void anInviteThatArrivesByTwoPathsIsRefusedTheSecondTime() {
            Text invite = request("INVITE");
            peer.send(invite);
            assertThat(peer.exchange(invite.set("Via", invite.get("Via") + "2")).status())
                    .isEqualTo(482);
        }

        @Test
        void rportSendsTheResponseToTheSourceAndIsFilledIn() {
            peer.send(request("OPTIONS")
                    .set("Via", "SIP/2.0/UDP 10.0.0.9:7000;rport;branch=z9hG4bK1, SIP/2.0/TCP far;branch=2"));
            served.get(0).respond(SipResponse.of(200));
            assertThat(peer.expectResponse().headers().items("Via"))
                    .containsExactly(
                            "SIP/2.0/UDP 10.0.0.9:7000;branch=z9hG4bK1;rport=5060;received=127.0.0.2",
                            "SIP/2.0/TCP far;branch=2");
        }

        @Test
        void withoutRportTheResponseGoesToThePortInVia() {
            Peer listener = internet.peer("udp://127.0.0.2:7000").talkingTo("udp://127.0.0.1:5060");
            peer.send(request("OPTIONS").set("Via", "SIP/2.0/UDP 127.0.0.2:7000;branch=z9hG4bK1"));
            served.get(0).respond(SipResponse.of(200));
            assertThat(listener.drain()).containsExactly("200");
        }

        @Test
        void whatJainSipWouldRefuseIsServed() {
            peer.send(request("PUBLISH")
                    .without("Max-Forwards")
                    .set("Expires", "4294967295")
                    .set("Date", "yesterday"));
            assertThat(served.get(0).request().expires()).contains(4294967295L);
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', textBlock = """
                Call-ID        |              | 400 | Call-ID header is missing
                From           | nonsense     | 400 | From holds no valid URI
                To             | <sip:        | 400 | To holds no valid URI
                CSeq           | x OPTIONS    | 400 | CSeq is not
                CSeq           | 1 BYE        | 400 | method in CSeq
                Via            |              | 400 | Via header is missing
                Via            | SIP/2.0      | 400 | Via is unreadable
                Content-Length | 9            | 400 | Content-Length is 9
                Content-Length | -1           | 400 | Content-Length is not a number
                Content-Length | 999999999999 | 513 | longer than
                Require        | precondition | 420 | precondition
                """)
        void aFaultIsNamed(String header, String value, int status, String cause) {
            SipResponse response = peer.exchange(
                    value == null
                            ? request("OPTIONS").without(header)
                            : request("OPTIONS").set(header, value));
            assertThat(response.status()).isEqualTo(status);
            assertThat(response.required("Warning")).contains(cause);
            assertThat(served).isEmpty();
        }

        @Test
        void whatCannotBeAnsweredIsCounted() {
            peer.send("\1\2\3 noise".getBytes(UTF_8));
            peer.send("\r\n\r\n".getBytes(UTF_8));
            peer.send(request("OPTIONS").startLine("SIP/2.0 200 OK"));
            assertThat(peer.drain()).isEmpty();
            assertThat(stack.load().dropped()).isEqualTo(2);
        }
    }

    @Nested
    class Sending {
        @ParameterizedTest
        @CsvSource({"INVITE, 7", "BYE, 11"})
        void anUnansweredRequestIsRepeatedAndEndsIn408(String method, int times) {
            send(ours(method), "sip:127.0.0.2");
            clock.elapseSeconds(31.9);
            assertThat(heard).isEmpty();
            clock.elapseSeconds(1);
            assertThat(peer.drain()).hasSize(times);
            assertThat(heard).containsExactly(408);
        }

        @Test
        void aProvisionalResponseDoesNotRestartTimerF() {
            send(ours("BYE"), "sip:127.0.0.2");
            SipRequest bye = peer.expectRequest("BYE");
            clock.elapseSeconds(20);
            peer.reply(bye, 100);
            clock.elapseSeconds(12.5);
            assertThat(heard).containsExactly(100, 408);
        }

        @Test
        void eachCopyOfARefusalIsAcknowledgedButOnlyOneIsHeard() {
            send(ours("INVITE").with("Route", "<sip:127.0.0.2;lr>"), "sip:127.0.0.2");
            SipRequest invite = peer.expectRequest("INVITE");
            peer.reply(invite, 486);
            SipRequest ack = peer.expectRequest("ACK");
            assertThat(ack.required("Via")).isEqualTo(invite.required("Via"));
            assertThat(ack.required("Route")).isEqualTo("<sip:127.0.0.2;lr>");
            assertThat(ack.to().tag()).isEqualTo("peer");
            peer.reply(invite, 486);
            assertThat(peer.drain()).containsExactly("ACK");
            assertThat(heard).containsExactly(486);
        }

        @Test
        void cancelWaitsForAProvisionalResponseAndGivesUpInTheEnd() {
            send(ours("INVITE"), "sip:127.0.0.2").cancel();
            SipRequest invite = peer.expectRequest("INVITE");
            assertThat(peer.drain()).isEmpty();
            peer.reply(invite, 100);
            peer.reply(peer.expectRequest("CANCEL"), 200);
            clock.elapseSeconds(33);
            assertThat(heard).containsExactly(100, 408);
        }

        @Test
        void aLongRequestTakesTcpAndAShortOneAfterItDoesNot() {
            Peer both = internet.peer("udp://127.0.0.4:5060", "tcp://127.0.0.4:5060")
                    .talkingTo("udp://127.0.0.1:5060");
            send(ours("MESSAGE").withBody(Body.of("text/plain", "x".repeat(1300))), "sip:127.0.0.4");
            send(ours("OPTIONS"), "sip:127.0.0.4");
            SipRequest big = both.expectRequest("MESSAGE");
            assertThat(both.transportOf(big)).isEqualTo(Transport.TCP);
            assertThat(big.required("Via")).startsWith("SIP/2.0/TCP ");
            assertThat(both.transportOf(both.expectRequest("OPTIONS"))).isEqualTo(Transport.UDP);
        }

        @Test
        void aLongRequestFallsBackToUdp() {
            send(ours("MESSAGE").withBody(Body.of("text/plain", "x".repeat(1300))), "sip:127.0.0.2");
            assertThat(peer.expectRequest("MESSAGE").required("Via")).startsWith("SIP/2.0/UDP ");
        }

        @Test
        void aRefusedConnectionIsA503AtOnce() {
            send(ours("INVITE"), "sip:127.0.0.2;transport=tcp");
            clock.settle();
            assertThat(heard).containsExactly(503);
            assertThat(stack.load().transactions()).isZero();
        }
    }
}
