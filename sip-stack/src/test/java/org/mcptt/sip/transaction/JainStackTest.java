package org.mcptt.sip.transaction;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import gov.nist.core.ParserCore;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.SIPHeaderNamesCache;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPMessageValve;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.sip.TransactionState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.Body;
import org.mcptt.sip.message.Headers;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.testing.FakeClock;
import org.mcptt.sip.testing.FakeInternet;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;

/** JAIN-SIP does the work, and each of its known pitfalls is guarded. The guards rely on the internals of one version. */
class JainStackTest {
    private static final String HERE = "udp://127.0.0.1:5060";

    private final FakeClock clock = new FakeClock();
    private final FakeInternet internet = new FakeInternet(clock);
    private final SipStack stack = new SipStack(internet.host(HERE), List.of(clock), "test");
    private final SipEndpoint endpoint = stack.endpoints().get(0);
    private final Peer peer = internet.peer("udp://127.0.0.2:5060").talkingTo(HERE);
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
        assertThat(endpoint.transactions.refusalBytes).isZero();
        assertThat(endpoint.transactions.initialInvites).isEmpty();
    }

    private Text request(String method) {
        return peer.request(method, "sip:service@example.org", "sip:alice@example.org");
    }

    private SipRequest ours(String method) {
        return SipRequest.outOfDialog(
                method, "sip:bob@example.org", "sip:a@example.org", "sip:bob@example.org", endpoint.newCallId());
    }

    private ClientTransaction send(SipRequest request) {
        return endpoint.send(request, Hop.of(Uri.parse("sip:127.0.0.2")), response -> heard.add(response.status()));
    }

    private SipResponse answer(Text request, int status) {
        peer.send(request);
        served.get(served.size() - 1).respond(SipResponse.of(status));
        return peer.expectResponse(status);
    }

    private SIPTransaction jainTransactionOf(ServerTransaction transaction) {
        return endpoint.stack.findTransaction(
                TransactionKey.of(transaction.request()).id(), true);
    }

    private static Field field(Class<?> type, String name) throws NoSuchFieldException {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    @Nested
    class TheWork {
        @Test
        void aRingingInviteIsHeldParsedByAServerTransactionOfTheProvider() {
            peer.send(request("INVITE").set("From", "\"Alice\" <sip:alice@example.org>;tag=1"));
            served.get(0).respond(SipResponse.of(180));

            SIPTransaction transaction = jainTransactionOf(served.get(0));
            assertThat(transaction.getSipProvider()).isSameAs(endpoint.stack.provider());
            assertThat(transaction.getState()).isEqualTo(TransactionState.PROCEEDING);
            SIPRequest held = transaction.getOriginalRequest();
            assertThat(((SipUri) held.getRequestURI()).getUser()).isEqualTo("service");
            assertThat(held.getFrom().getAddress().getDisplayName()).isEqualTo("Alice");
            assertThat(((SipUri) held.getFrom().getAddress().getURI()).getUser())
                    .isEqualTo("alice");
            assertThat(held.getTopmostVia().getHost()).isEqualTo("127.0.0.2");
            assertThat(((JainRequest) held).received()).isSameAs(served.get(0).request());
        }

        @ParameterizedTest
        @ValueSource(strings = {"INVITE", "BYE"})
        void ourRequestIsHeldParsedByAClientTransactionOfTheProvider(String method) {
            send(ours(method).with("Route", "<sip:core;lr>"));
            SipRequest arrived = peer.expectRequest(method);
            peer.reply(arrived, 100);

            SIPTransaction transaction = endpoint.stack.findTransaction(
                    ClientTransaction.id(arrived.topVia().branch(), method), false);
            assertThat(transaction.getSipProvider()).isSameAs(endpoint.stack.provider());
            assertThat(transaction.getState()).isEqualTo(TransactionState.PROCEEDING);
            SIPRequest held = transaction.getOriginalRequest();
            assertThat(held.getMaxForwards().getMaxForwards()).isEqualTo(70);
            assertThat(((SipUri) held.getRouteHeaders().get(0).getAddress().getURI()).hasLrParam())
                    .isTrue();
            peer.reply(arrived, 480);
        }

        @Test
        void theVersionIsTheOneWhoseInternalsWereRead() {
            assertThat(SipStackImpl.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .getPath())
                    .endsWith("/jain-sip-ri-1.3.0-91.jar");
        }

        @Test
        void aSystemPropertyDoesNotChangeTheStackAndTheStackChangesNoOther() throws ReflectiveOperationException {
            System.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "on");
            try {
                new SipStack(internet.host("udp://127.0.0.3:5060"), List.of(clock), "test").start(any -> served::add);
            } finally {
                System.clearProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT");
            }
            // With its own dialogs, JAIN-SIP would answer this 481 by itself.
            peer.talkingTo("udp://127.0.0.3:5060").send(request("BYE"));
            assertThat(served).hasSize(1);
            assertThat(field(SIPTransactionStack.class, "connectionLingerTimer").getInt(null))
                    .isEqualTo(8);
        }

        @Test
        void aTerminatedTransactionDoesNotLinger() {
            answer(request("INVITE"), 486);
            clock.elapseSeconds(31);
            assertThat(endpoint.stack.transactionCount()).isOne();
            // Timer H has fired, and JAIN-SIP would keep the transaction for 8 s more.
            clock.elapseSeconds(3);
            assertThat(endpoint.stack.transactionCount()).isZero();
            assertThat(clock.timers()).isZero();
        }

        @Test
        void aListenersExceptionIsNotSwallowed() {
            endpoint.send(ours("BYE"), Hop.of(Uri.parse("sip:127.0.0.2")), response -> {
                throw new IllegalStateException("a bug");
            });
            SipRequest bye = peer.expectRequest("BYE");
            assertThatThrownBy(() -> peer.reply(bye, 200)).hasMessage("a bug");
        }
    }

    @Nested
    class Parsing {
        @ParameterizedTest
        @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                Via     | SIP/2.0/UDP 127.0.0.2 (a comment\\
                Via     | SIP/2.0/UDP 127.0.0.2;branch=z9hG4bK1;x=(\\
                Via     | SIP/2.0/UDP 127.0.0.2;branch=z9hG4bKa/b=
                Via     | SIP/2.0/UDP 127.0.0.2;maddr=[::1];branch=z9hG4bK1
                Via     | SIP/2.0/UDP 127.0.0.2;branch=""
                Via     | SIP/2.0/UDP 127.0.0.2;branch
                Via     | SIP/2.0/UDP 127.0.0.2
                Via     | sip / 2.0 / udp 127.0.0.2 : 5060;BRANCH=Z9HG4BK1;a;a=1
                From    | <sip:alice@example.org>;tag=a=b/c:d
                From    | "Åse \\"A\\" <x>" <sip:alice@EXAMPLE.org;a;a>;tag=1;b="c;d"
                From    | <tel:+1-555;phone-context=x>
                Call-ID | a b@c@d
                CSeq    | 4294967295 OPTIONS
                """)
        void aValueThatJainSipRefusesOrChangesIsEchoedAsItCame(String name, String value) {
            assertThat(answer(request("OPTIONS").set(name, value), 200).required(name))
                    .isEqualTo(value);
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', textBlock = """
                sip:bob@example.org          | <sip:bob@example.org>
                Bob B <sip:bob@example.org>  | "Bob B" <sip:bob@example.org>
                <sip:bob@example.org> ; a    | <sip:bob@example.org>;a
                """)
        void anAddressIsEchoedInItsUsualForm(String written, String echoed) {
            SipResponse response = answer(request("OPTIONS").set("From", written), 200);
            assertThat(response.required("From")).isEqualTo(echoed);
        }

        @Test
        void aMethodKeepsItsLetterCase() {
            assertThat(answer(request("invite"), 501).required("CSeq")).isEqualTo("1 invite");
        }

        @ParameterizedTest
        @ValueSource(strings = {"INVITE", "SUBSCRIBE", "NOTIFY", "PUBLISH", "REFER"})
        void noHeaderIsDemandedThatJainSipWouldDemand(String method) {
            answer(request(method).without("Max-Forwards").without("Contact"), 200);
            send(ours(method).withHeaders(ours(method).headers().without("Max-Forwards")));
            assertThat(peer.expectRequest(method).header("Max-Forwards")).isEmpty();
        }

        @ParameterizedTest
        @ValueSource(strings = {"UTF-16", "no-such-charset"})
        void theBodysCharsetDoesNotTouchTheHead(String charset) {
            byte[] binary = {(byte) 0xFE, (byte) 0xFF, 0, '\r', '\n', '\r', '\n'};
            Body body = new Body(Headers.of("Content-Type", "text/plain;charset=" + charset), binary);
            send(ours("MESSAGE").with("Subject", "Grüße").withBody(body));
            SipRequest arrived = peer.expectRequest("MESSAGE");
            assertThat(arrived.required("Subject")).isEqualTo("Grüße");
            assertThat(arrived.body()).isEqualTo(binary);
        }

        @Test
        void headersThatJainSipWouldCastMayHoldAnything() {
            send(ours("SUBSCRIBE").with(Headers.of("Event", "a b", "Expires", "4294967295", "Contact", "*")));
            SipRequest arrived = peer.expectRequest("SUBSCRIBE");
            peer.reply(arrived, peer.response(200, arrived).set("Expires", "soon"));
            assertThat(arrived.required("Expires")).isEqualTo("4294967295");
            assertThat(heard).containsExactly(200);
        }

        @Test
        void noHeaderNameOfAPeersStaysInJainSipsCache() throws ReflectiveOperationException {
            peer.send(request("OPTIONS").set("X-Chosen-By-A-Peer", "1"));
            served.get(0).respond(SipResponse.of(200).with("X-Chosen-By-A-Peer", "1"));
            send(ours("MESSAGE").with("X-Chosen-By-A-Peer", "1"));
            assertThat(((Map<?, ?>) field(SIPHeaderNamesCache.class, "lowercaseMap")
                                    .get(null))
                            .keySet().stream().map(String::valueOf))
                    .contains("From")
                    .noneMatch("X-Chosen-By-A-Peer"::equalsIgnoreCase);
        }

        @Test
        void aLongValueIsNotGivenToJainSipsParser() {
            StringBuilder from = new StringBuilder("<sip:alice@example.org>;tag=1");
            for (int i = 0; i < 5000; i++) {
                from.append(";p").append(i);
            }
            peer.send(request("INVITE").set("From", from.toString()));
            SIPRequest held = jainTransactionOf(served.get(0)).getOriginalRequest();
            assertThat(((From) held.getFrom()).getParameters()).hasSize(2);
            assertThat(held.getFromTag()).isEqualTo("1");
            served.get(0).respond(SipResponse.of(180));
            assertThat(peer.expectResponse(180).required("From")).isEqualTo(from.toString());
        }

        @Test
        void parsingDoesNotDependOnJainSipsSharedNestingCounter() throws ReflectiveOperationException {
            answer(request("OPTIONS"), 200);
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            Field counter = field(ParserCore.class, "nesting_level");
            // JAIN-SIP would build a string of this length for each address that it parses.
            counter.setInt(null, 10_000_000);
            try {
                long before = threads.getCurrentThreadAllocatedBytes();
                answer(request("OPTIONS"), 200);
                assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(5_000_000);
            } finally {
                counter.setInt(null, 0);
            }
        }

        @Test
        void eachRouteStaysOnItsLineInTheCancelAndTheAckEvenIfUnreadable() {
            List<String> routes = List.of("<sip:127.0.0.2;lr>", "nonsense <", "<sip:b;lr>;x=a/b");
            SipRequest ours = ours("INVITE");
            send(ours.withHeaders(ours.headers().replace("Max-Forwards", "999").with("Route", routes)))
                    .cancel();
            SipRequest invite = peer.expectRequest("INVITE");
            peer.reply(invite, 180);
            SipRequest cancel = peer.expectRequest("CANCEL");
            peer.reply(invite, peer.response(487, invite).set("To", "<sip:bob@example.org>;tag=a=b"));
            SipRequest ack = peer.expectRequest("ACK");

            assertThat(List.of(invite, cancel, ack))
                    .allSatisfy(
                            sent -> assertThat(sent.headers().lines("Route")).isEqualTo(routes))
                    .extracting(sent -> sent.required("Max-Forwards"))
                    .containsExactly("999", "70", "70");
            assertThat(ack.required("To")).isEqualTo("<sip:bob@example.org>;tag=a=b");
        }

        @Test
        void aRequestWithoutACoreHeaderFailsLocallyWithTheCause() {
            List<String> reasons = new ArrayList<>();
            SipRequest bye = ours("BYE");
            endpoint.send(
                    bye.withHeaders(bye.headers().without("From")),
                    ListeningPoint.hop("udp://127.0.0.2:5060"),
                    response -> reasons.add(response.status() + " " + response.reason()));
            assertThat(reasons).isEmpty();
            assertThat(peer.drain()).isEmpty();
            assertThat(reasons).containsExactly("400 not sent: the From header is missing");
        }
    }

    @Nested
    class Matching {
        /** A table that counts how often it is walked. */
        static final class CountingTable extends ConcurrentHashMap<String, Object> {
            int scans;

            @Override
            public Collection<Object> values() {
                scans++;
                return super.values();
            }
        }

        @Test
        void noMessageScansATransactionTable() throws ReflectiveOperationException {
            CountingTable servers = new CountingTable();
            CountingTable clients = new CountingTable();
            field(SIPTransactionStack.class, "serverTransactionTable").set(endpoint.stack, servers);
            field(SIPTransactionStack.class, "clientTransactionTable").set(endpoint.stack, clients);

            Text withoutCookie = request("INVITE").set("Via", "SIP/2.0/UDP 127.0.0.2;branch=1");
            peer.send(withoutCookie);
            peer.send(withoutCookie);
            peer.send(Peer.cancelOrAck("CANCEL", withoutCookie));
            peer.send(Peer.cancelOrAck("ACK", withoutCookie));
            peer.send(request("OPTIONS").set("Via", "SIP/2.0/UDP 127.0.0.2"));
            peer.send(request("NOTIFY").set("Event", "presence"));
            peer.send(request("OPTIONS").startLine("SIP/2.0 200 OK"));
            assertThat(peer.drain()).containsExactly("100", "100", "200", "487");
            send(ours("INVITE")).cancel();
            peer.reply(peer.expectRequest("INVITE"), 180);
            peer.expectRequest("CANCEL");

            assertThat(servers).hasSize(4);
            assertThat(clients).hasSize(2);
            assertThat(servers.scans + clients.scans).isZero();
        }

        @ParameterizedTest
        @CsvSource({"Call-ID, another", "CSeq, 2 OPTIONS", "From, <sip:eve@example.org>;tag=e"})
        void twoRequestsWithOneBranchAreTwoTransactions(String name, String value) {
            Text options = request("OPTIONS");
            answer(options, 200);
            answer(options.set(name, value), 404);
        }

        @Test
        void branchesThatDifferInLetterCaseAreTwoTransactions() {
            Text options = request("OPTIONS");
            answer(options.set("Via", "SIP/2.0/UDP 127.0.0.2;branch=z9hG4bKa"), 200);
            answer(options.set("Via", "SIP/2.0/UDP 127.0.0.2;branch=z9hG4bKA"), 404);
        }

        @Test
        void aResponseWithAnotherMethodIsStray() {
            send(ours("INVITE"));
            SipRequest invite = peer.expectRequest("INVITE");
            peer.reply(invite, peer.response(200, invite).set("CSeq", "1 BYE"));
            assertThat(heard).isEmpty();
            assertThat(stack.load().dropped()).isOne();
        }

        @Test
        void aProvisionalResponseAfterTheFinalOneIsIgnored() {
            send(ours("INVITE"));
            SipRequest invite = peer.expectRequest("INVITE");
            peer.reply(invite, 486);
            peer.reply(invite, 180);
            assertThat(heard).containsExactly(486);
        }
    }

    @Nested
    class TheAcceptedState {
        @Test
        void aRetransmittedInviteGetsThe200AgainFor32Seconds() {
            Text invite = request("INVITE");
            answer(invite, 200);
            clock.elapseSeconds(31.9);
            assertThat(peer.exchange(invite).status()).isEqualTo(200);
            assertThat(served).hasSize(1);
        }

        @Test
        void aMergedInviteIsRefusedAfterThe200Too() {
            Text invite = request("INVITE");
            answer(invite, 200);
            clock.elapseSeconds(20);
            assertThat(peer.exchange(invite.set("Via", invite.get("Via") + "2")).status())
                    .isEqualTo(482);
        }

        @Test
        void eachRetransmittedOrForked200IsHeardFor32Seconds() {
            send(ours("INVITE"));
            SipRequest invite = peer.expectRequest("INVITE");
            peer.reply(invite, 200);
            clock.elapseSeconds(31.9);
            peer.reply(invite, 200);
            peer.reply(invite, peer.response(200, invite).set("To", "<sip:bob@example.org>;tag=fork"));
            assertThat(heard).containsExactly(200, 200, 200);
        }
    }

    @Nested
    class Responding {
        @Test
        void aResponseIgnoresMaddrAndKeepsTheViasTransport() {
            String via = "SIP/2.0/TCP 127.0.0.2;maddr=nowhere.invalid;branch=z9hG4bK1";
            assertThat(answer(request("INVITE").set("Via", via), 486).required("Via"))
                    .isEqualTo(via);
            clock.elapseSeconds(0.5);
            assertThat(peer.drain()).containsExactly("486");
        }

        @Test
        void aRetransmissionFromANewPortMovesTheResponsesThere() {
            Text invite = request("INVITE").set("Via", "SIP/2.0/UDP 10.0.0.9;branch=z9hG4bK1;rport");
            peer.send(invite);
            Peer moved = internet.peer("udp://127.0.0.2:7000").talkingTo(HERE);
            moved.send(invite);
            served.get(0).respond(SipResponse.of(180));
            assertThat(moved.expectResponse(180).required("Via")).contains(";rport=7000");
        }

        @Test
        void timerGStartsAtTheFinalResponseAndNotAtThe100() {
            peer.send(request("INVITE"));
            clock.elapseSeconds(0.4);
            served.get(0).respond(SipResponse.of(486));
            clock.elapseSeconds(0.499);
            assertThat(peer.drain()).containsExactly("100", "486");
            clock.elapseSeconds(0.001);
            assertThat(peer.drain()).containsExactly("486");
        }

        @Test
        void aRefusedInviteDoesNotKeepItsParsedHeaders() {
            peer.send(request("INVITE"));
            SIPTransaction transaction = jainTransactionOf(served.get(0));
            served.get(0).respond(SipResponse.of(486));
            assertThat(transaction.getState()).isEqualTo(TransactionState.COMPLETED);
            assertThat(transaction.getOriginalRequest()).isNull();
            assertThat(transaction.getLastResponse()).isNull();
        }

        @Test
        void aShedRequestNeverReachesJainSip() {
            stack.start(any -> new RequestHandler() {
                @Override
                public void onRequest(ServerTransaction transaction) {
                    served.add(transaction);
                }

                @Override
                public Optional<Triage> triage(SipRequest request, Link source) {
                    return Optional.of(new Triage(false, "one user"));
                }
            });
            List<String> reached = new ArrayList<>();
            endpoint.stack.sipMessageValves.add((SIPMessageValve) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {SIPMessageValve.class},
                    (proxy, method, arguments) -> reached.add(method.getName())));
            for (int i = 0; i < AdmissionQueue.MAX_PER_SENDER + 5; i++) {
                peer.sendWithoutSettling(request("PUBLISH"));
            }
            assertThat(peer.drain()).hasSize(5).containsOnly("503");
            assertThat(reached).hasSize(AdmissionQueue.MAX_PER_SENDER);
        }
    }

    @Test
    void aRequestToThePlaceholdersAddressLeavesByItsLink() {
        List<String> arrived = new ArrayList<>();
        internet.host("udp://0.0.0.0:5060").deliverTo((octets, source) -> arrived.add(new String(octets, UTF_8)));
        endpoint.send(ours("OPTIONS"), ListeningPoint.hop("udp://0.0.0.0:5060"), response -> {});
        clock.settle();
        assertThat(arrived).singleElement().asString().startsWith("OPTIONS ");
    }
}
