package org.mcptt.sip.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeDns;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.transport.Dns.Srv;
import org.mcptt.sip.transport.Hop;

/** Tests requests to a name that has two servers, {@code first} and {@code second}. */
class NextHopFailoverTest {
    private static final String US = "udp://127.0.0.1:5060";
    private static final String UDP = "sip:core.test;lr";
    private static final String TCP = "sip:core.test;transport=tcp;lr";

    private final FakeClock clock = new FakeClock();
    private final FakeInternet internet = new FakeInternet(clock);
    private final FakeDns dns = new FakeDns(clock);
    private final SipStack stack =
            new SipStack(dns.serving(internet.host(US, "tcp://127.0.0.1:5060")), List.of(clock), "test");
    private final SipEndpoint endpoint = stack.endpoints().get(0);
    private final Peer first = server("127.0.0.2");
    private final Peer second = server("127.0.0.3");
    private final List<Integer> heard = new ArrayList<>();

    @BeforeEach
    void start() {
        stack.start(any -> transaction -> {});
        dns.set("core.test", "127.0.0.2", "127.0.0.3");
    }

    @AfterEach
    void nothingIsLeftOnceADeadHopIsForgotten() {
        clock.elapse(Duration.ofMinutes(62));
        assertThat(stack.load().transactions()).isZero();
        assertThat(stack.hops().down()).isZero();
        assertThat(clock.timers()).isZero();
    }

    private Peer server(String address) {
        return internet.peer("udp://" + address + ":5060", "tcp://" + address + ":5060")
                .talkingTo(US);
    }

    private SipRequest request(String method, String route, String callId) {
        return SipRequest.outOfDialog(
                        method, "sip:bob@example.org", "sip:us@example.org", "sip:bob@example.org", callId)
                .with("Route", "<" + route + ">");
    }

    private ClientTransaction send(String method, String route) {
        heard.clear();
        ClientTransaction transaction = endpoint.send(
                request(method, route, endpoint.newCallId()),
                Hop.of(Uri.parse(route)),
                response -> heard.add(response.status()));
        assertThat(heard).isEmpty();
        clock.settle();
        return transaction;
    }

    /** Lets the first server stay silent for its two seconds, and returns the INVITE that it got. */
    private SipRequest ignoreInvite() {
        SipRequest invite = first.expectRequest("INVITE");
        clock.elapseSeconds(1.9);
        assertThat(second.drain()).isEmpty();
        clock.elapseSeconds(0.1);
        first.drain();
        return invite;
    }

    private static void refuse(Peer server, int status) {
        server.reply(server.expectRequest("INVITE"), status);
        server.expectRequest("ACK");
    }

    @Test
    void aLiteralAddressCausesNoLookupAndIsNeverMarkedDown() {
        send("INVITE", "sip:127.0.0.2;lr");
        clock.elapseSeconds(33);
        assertThat(heard).containsExactly(408);
        assertThat(dns.queries).isEmpty();
        assertThat(stack.hops().failures()).isZero();
    }

    @Test
    void aNameThatDoesNotResolveIsALocal503() {
        send("INVITE", "sip:unknown.test;lr");
        send("INVITE", "sip:unknown.test;lr");
        assertThat(heard).containsExactly(503);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "MESSAGE", "NOTIFY", "OPTIONS"})
    void aRefusedConnectionLeadsToTheNextAddressAtOnce(String method) {
        internet.unplug("tcp://127.0.0.2:5060");
        send(method, TCP);
        second.reply(second.expectRequest(method), 200);
        assertThat(heard).containsExactly(200);
        assertThat(stack.hops().down()).isOne();
    }

    @Test
    void aConnectionThatHangsCostsTwoSeconds() {
        dns.hanging.add("tcp://127.0.0.2:5060");
        send("INVITE", TCP);
        clock.elapseSeconds(2);
        SipRequest invite = second.expectRequest("INVITE");
        second.reply(invite, 180);
        clock.elapseSeconds(3);
        second.reply(invite, 200);
        assertThat(heard).containsExactly(180, 200);
    }

    @Test
    void afterSilenceTheSameRequestGoesOnWithANewBranchAndCancelFollowsIt() {
        ClientTransaction transaction = send("INVITE", UDP);
        SipRequest ignored = ignoreInvite();
        SipRequest invite = second.expectRequest("INVITE");
        assertThat(invite.topVia().branch()).isNotEqualTo(ignored.topVia().branch());
        assertThat(invite.headers().without("Via").appendTo(new StringBuilder()))
                .hasToString(ignored.headers()
                        .without("Via")
                        .appendTo(new StringBuilder())
                        .toString());
        second.reply(invite, 180);
        transaction.cancel();
        assertThat(second.expectRequest("CANCEL").topVia()).isEqualTo(invite.topVia());
        second.reply(invite, 487);
        second.expectRequest("ACK");
        clock.elapseSeconds(4);
        assertThat(first.drain()).as("retransmissions").isEmpty();
        assertThat(heard).containsExactly(180, 487);
    }

    @Test
    void aDeadHopIsSkippedUntilItAnswersAProbe() {
        send("INVITE", UDP);
        ignoreInvite();
        refuse(second, 486);
        send("INVITE", UDP);
        refuse(second, 486);
        assertThat(stack.hops()).isEqualTo(new SipStack.Hops(1, 1, 0));

        clock.elapseSeconds(5);
        first.reply(first.expectRequest("OPTIONS"), 503);
        assertThat(stack.hops().down()).isOne();
        clock.elapseSeconds(5);
        first.reply(first.expectRequest("OPTIONS"), 405);
        assertThat(stack.hops()).isEqualTo(new SipStack.Hops(0, 1, 1));
        send("INVITE", UDP);
        refuse(first, 486);
        clock.elapseSeconds(20);
        assertThat(first.drain()).isEmpty();
    }

    @Test
    void a503LeadsToTheNextAndItsRetryAfterIsHonoured() {
        send("INVITE", UDP);
        SipRequest invite = first.expectRequest("INVITE");
        first.reply(invite, 100);
        first.reply(invite, first.response(503, invite).set("Retry-After", "30 (maintenance)"));
        first.expectRequest("ACK");
        refuse(second, 486);
        assertThat(heard).containsExactly(100, 486);
        clock.elapseSeconds(29);
        send("INVITE", UDP);
        refuse(second, 486);
        assertThat(first.drain()).isEmpty();
        clock.elapseSeconds(1);
        first.expectRequest("OPTIONS");
    }

    @Test
    void a503ThatEveryServerRelaysTakesNoneOutOfService() {
        send("INVITE", UDP);
        refuse(first, 503);
        refuse(second, 503);
        assertThat(heard).containsExactly(503);
        assertThat(stack.hops().failures()).isZero();
    }

    @Test
    void a503AfterRingingAndAnyOtherFailureAreFinal() {
        send("INVITE", UDP);
        SipRequest invite = first.expectRequest("INVITE");
        first.reply(invite, 180);
        first.reply(invite, 503);
        first.expectRequest("ACK");
        assertThat(heard).containsExactly(180, 503);
        for (int status : List.of(408, 500)) {
            send("INVITE", UDP);
            refuse(first, status);
            assertThat(heard).containsExactly(status);
        }
        assertThat(second.drain()).isEmpty();
    }

    @Test
    void whenAllAreDownTheRequestFailsSoonAndTheNextStillTriesThem() {
        send("INVITE", UDP);
        clock.elapseSeconds(6);
        assertThat(heard).containsExactly(408);
        assertThat(stack.hops().down()).isEqualTo(2);
        first.drain();
        send("INVITE", UDP);
        refuse(first, 486);
        assertThat(stack.hops().down()).isOne();
    }

    @Test
    void aSlowServerKeepsTheRequestIfNoOtherHasResponded() {
        send("INVITE", UDP);
        first.reply(ignoreInvite(), 486);
        assertThat(heard).containsExactly(486);
        second.reply(second.expectRequest("INVITE"), 180);
        second.expectRequest("CANCEL");
        assertThat(heard).containsExactly(486);
        assertThat(stack.hops().failures()).isZero();
    }

    @Test
    void aServerThatRingsAfterItWasGivenUpIsCancelled() {
        send("INVITE", UDP);
        SipRequest late = ignoreInvite();
        SipRequest invite = second.expectRequest("INVITE");
        second.reply(invite, 100);
        first.reply(late, 180);
        assertThat(first.expectRequest("CANCEL").topVia()).isEqualTo(late.topVia());
        first.reply(late, 487);
        first.expectRequest("ACK");
        second.reply(invite, 200);
        assertThat(heard).containsExactly(100, 200);
    }

    @Test
    void aCancelledRequestGoesToNoFurtherServer() {
        send("INVITE", UDP).cancel();
        clock.elapseSeconds(33);
        assertThat(second.drain()).isEmpty();
        assertThat(heard).containsExactly(408);
    }

    @Test
    void aMessageLeavesASilentServer() {
        send("MESSAGE", UDP);
        clock.elapseSeconds(2);
        second.reply(second.expectRequest("MESSAGE"), 200);
        assertThat(heard).containsExactly(200);
        first.drain();
        clock.elapseSeconds(4);
        assertThat(first.drain()).doesNotContain("MESSAGE");
    }

    @Test
    void aMessageStaysWithALiveServerWhoseRecipientIsSlow() {
        send("MESSAGE", TCP);
        SipRequest message = first.expectRequest("MESSAGE");
        clock.elapseSeconds(1);
        first.reply(first.expectRequest("OPTIONS"), 200);
        clock.elapseSeconds(10);
        first.reply(message, 200);
        assertThat(heard).containsExactly(200);
        assertThat(second.drain()).isEmpty();
    }

    @Test
    void theRequestsOfACallKeepTheirOrderWhileTheNameIsLookedUp() {
        Hop hop = Hop.of(Uri.parse(TCP));
        endpoint.acknowledge(request("ACK", TCP, "call"), hop);
        endpoint.send(request("INFO", TCP, "call"), hop, any -> {});
        endpoint.send(request("BYE", "sip:127.0.0.2", "call"), Hop.of(Uri.parse("sip:127.0.0.2")), any -> {});
        assertThat(first.drain()).containsExactly("ACK", "INFO", "BYE");
    }

    @Test
    void anAckGoesToTheServerThatAcceptedTheInvite() {
        send("INVITE", UDP);
        refuse(first, 503);
        SipRequest invite = second.expectRequest("INVITE");
        second.reply(invite, 200);
        clock.elapseSeconds(5);
        first.reply(first.expectRequest("OPTIONS"), 200);
        endpoint.acknowledge(request("ACK", UDP, invite.callId()), Hop.of(Uri.parse(UDP)));
        second.expectRequest("ACK");
    }

    @Test
    void anAlternativeRouteReplacesTheRouteHeaderAndIsLookedUpOnlyWhenNeeded() {
        dns.set("spare.test", "127.0.0.3");
        stack.addAlternativeRoutes(List.of(Uri.parse("sip:127.0.0.2"), Uri.parse("sip:spare.test;transport=tcp")));
        send("INVITE", "sip:127.0.0.2;lr");
        refuse(first, 486);
        assertThat(dns.queries).isEmpty();

        send("INVITE", "sip:127.0.0.2;lr");
        refuse(first, 503);
        SipRequest invite = second.expectRequest("INVITE");
        assertThat(invite.headers().lines("Route")).containsExactly("<sip:spare.test;transport=tcp;lr>");
        second.reply(invite, 486);
    }

    @Test
    void ourContactHasTheTransportThatDnsChose() {
        dns.set("_sip._tcp.core.test", new Srv(0, 0, 5060, "core.test"));
        CompletableFuture<Boolean> found = stack.lookUp(Uri.parse(UDP));
        clock.settle();
        assertThat(found).isCompletedWithValue(true);
        assertThat(endpoint.localFor(Hop.of(Uri.parse(UDP)))).hasToString("tcp://127.0.0.1:5060");
    }

    @Test
    void aCertificateIsCheckedAgainstTheDomainAndNotTheSrvTarget() {
        dns.set("_sips._tcp.example.org", new Srv(0, 0, 5071, "core.test"));
        send("OPTIONS", "sips:example.org;lr");
        assertThat(dns.opened).containsExactly("tls://127.0.0.2:5071 example.org", "tls://127.0.0.3:5071 example.org");
    }
}
