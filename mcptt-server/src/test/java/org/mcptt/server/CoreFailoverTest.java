package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.server.cdr.CallLog;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.testing.FakeDns;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests calls through a core, or to a partner, that has several servers: {@code callees} and {@code spare}. */
class CoreFailoverTest extends Lab {
    private static final String NAME = "'sip:scscf.test:5070;lr'";
    private static final String BY_NAME = "<sip:scscf.test:5070;lr>";

    private final FakeDns dns = new FakeDns(clock);
    private final Peer spare =
            internet.peer("udp://127.0.0.4:5070", "tcp://127.0.0.4:5070").talkingTo(SERVER);

    private void startWith(String route, String more) {
        dns.set("scscf.test", "127.0.0.2", "127.0.0.4");
        application = new Application(
                configure(SERVER, "  core: {route: " + route + ", trusted: [127.0.0.0/29]}\n" + more),
                dns.serving(internet.host(SERVER, "tcp://127.0.0.1:5060")),
                List.of(clock),
                media,
                new Tables(records, holders, forwardings),
                record -> log.add(CallLog.line(record)));
        List.of("alice", "bob").forEach(this::register);
    }

    /** The probes of a dead hop end an hour after its last use. */
    @AfterEach
    void letTheProbesEnd() {
        application.close();
        clock.elapse(Duration.ofMinutes(62));
    }

    private static Text success(Peer core, SipRequest invite) {
        return core.response(200, invite).body("application/sdp", ANSWER);
    }

    private SipResponse accept(Peer core, SipRequest invite, String recordRoute) {
        core.reply(invite, success(core, invite).set("Record-Route", recordRoute));
        core.expectRequest("ACK");
        SipResponse success = callers.expectResponse(200);
        callers.send(callers.ack(success));
        return success;
    }

    private void hangUp(SipResponse success) {
        expect(200, callers.exchange(callers.inDialog("BYE", 2, success)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'sip:scscf.test:5070;transport=tcp;lr'",
                "['sip:127.0.0.2:5070;transport=tcp', 'sip:127.0.0.4:5070']",
                "['sip:gone.test', 'sip:scscf.test:5070;transport=tcp']"
            })
    void aCallConnectsAtOnceIfTheFirstCoreRefusesTcp(String route) {
        startWith(route, "");
        callers.send(invite("alice", "bob"));
        hangUp(accept(spare, spare.expectRequest("INVITE"), "<sip:127.0.0.4:5070;lr>"));
        spare.expectRequest("BYE");
    }

    @Test
    void aLateAnswerThroughACoreThatWasGivenUpIsEndedAndTheCallGoesOn() {
        startWith(NAME, "");
        SipRequest late = sendAndExpectInvite(invite("alice", "bob"));
        clock.elapseSeconds(2);
        SipRequest invite = spare.expectRequest("INVITE");
        spare.reply(invite, 100);
        callees.drain();

        Text lateSuccess = success(callees, late)
                .set("To", late.required("To") + ";tag=late")
                .set("Record-Route", BY_NAME);
        callees.reply(late, lateSuccess);
        assertThat(callees.drain()).containsExactly("ACK", "BYE");
        callees.reply(late, lateSuccess);
        assertThat(callees.drain()).containsExactly("ACK");
        assertThat(callers.drain()).doesNotContain("200");

        hangUp(accept(spare, invite, BY_NAME));
        assertThat(spare.expectRequest("BYE").to().tag()).isEqualTo("peer");
    }

    @ParameterizedTest
    @ValueSource(strings = {BY_NAME, "<sip:pool.test:5070;lr>"})
    void aDialogStaysWithItsCoreWhenTheFirstComesBack(String recordRoute) {
        startWith(NAME, "");
        dns.set("pool.test", "127.0.0.2", "127.0.0.4");
        callees.reply(sendAndExpectInvite(invite("alice", "bob")), 503);
        callees.expectRequest("ACK");
        SipResponse success = accept(spare, spare.expectRequest("INVITE"), recordRoute);
        clock.elapseSeconds(5);
        callees.reply(callees.expectRequest("OPTIONS"), 200);
        hangUp(success);
        spare.expectRequest("BYE");
    }

    @Test
    void aByeWhoseRouteIsANameOutlivesTheCalleesCore() {
        startWith(NAME, "");
        hangUp(accept(callees, sendAndExpectInvite(invite("alice", "bob")), BY_NAME));
        callees.expectRequest("BYE");
        clock.elapseSeconds(2);
        assertThat(spare.expectRequest("BYE").required("Route")).isEqualTo(BY_NAME);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.3", "edge.test"})
    void aByeToTheCallerGoesToTheCoreThatItCameFromAndThenToTheOthersOfThatName(String viaHost) {
        startWith(NAME, "");
        dns.set("edge.test", "127.0.0.4", "127.0.0.3");
        Text invite = invite("alice", "bob").set("Record-Route", "<sip:edge.test:5070;lr>");
        Connected call = connect(invite.set("Via", invite.get("Via").replace("127.0.0.3", viaHost)), ANSWER);
        expect(200, callees.exchange(callees.inDialog("BYE", 2, call.delivered())));
        callers.expectRequest("BYE");
        assertThat(spare.drain()).isEmpty();
        clock.elapseSeconds(2);
        spare.expectRequest("BYE");
    }

    @Test
    void aPartnersThirdServerIsReachedAlthoughThatTakesLongerThanAPartnerMayBeSilent() {
        startWithPartner("['sip:127.0.0.8', 'sip:127.0.0.9', 'sip:127.0.0.4:5070']");
        clock.elapseSeconds(4.3);
        accept(spare, spare.expectRequest("INVITE"), "<sip:127.0.0.4:5070;lr>");
    }

    @Test
    void aPartnerWhoseServersAreAllSilentGivesAPromptError() {
        startWithPartner("['sip:127.0.0.8', 'sip:127.0.0.9']");
        clock.elapseSeconds(6);
        callers.expectResponse(480);
        assertThat(log.get(0)).contains("the partner system cannot be reached: no response from udp://127.0.0.8");
    }

    private void startWithPartner(String route) {
        startWith(
                NAME,
                "partners: [{domain: mcptt.example.net, identity: 'sip:mcptt@example.net', route: " + route + "}]");
        callers.send(invite("alice", "sip:zed@mcptt.example.net"));
    }
}
