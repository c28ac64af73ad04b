package org.mcptt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.floor.server.Party;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.slf4j.LoggerFactory;

/** Tests what an upgrade to an emergency, and its cancellation, do to the floor and tell the other party. */
class EmergencyUpgradeTest extends ServiceLab {
    private static final String IMPLICIT = "mc_implicit_request";
    private static final String PLAIN_OFFER = OFFER.replace(";mc_granted;" + IMPLICIT, "");
    private static final String CALLEE_ASKS = ANSWER.replace("mc_priority=3", "mc_priority=3;" + IMPLICIT);
    private static final String CANCEL = flag("emergency-ind", false);

    EmergencyUpgradeTest() {
        user("bob", ALL + ", emergency-private-call", "");
    }

    private static List<String> warningsDuring(Runnable action) {
        Logger logger = (Logger) LoggerFactory.getLogger("org.mcptt.server");
        Level level = logger.getLevel();
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        logger.addAppender(lines);
        logger.setLevel(Level.WARN);
        try {
            action.run();
        } finally {
            logger.detachAppender(lines);
            logger.setLevel(level);
        }
        return lines.list.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }

    @Test
    void theCallersImplicitRequestIsAcceptedOnceAndNotPassedOn() {
        startServices();
        Connected call = connect();
        assertThat(body(expect(200, reinvite(callers, call.success(), OFFER, EMERGENCY))))
                .contains(IMPLICIT)
                .doesNotContain("mc_granted");
        assertThat(media.last().implicitRequests).containsExactly("CALLER in emergency");
        assertThat(body(expectReinvite(callees, ANSWER))).doesNotContain(IMPLICIT);

        assertThat(body(expect(200, reinvite(callers, call.success(), OFFER, EMERGENCY))))
                .as("a refresh that repeats the upgrade's body")
                .doesNotContain(IMPLICIT);
        assertThat(media.last().implicitRequests).hasSize(1);
    }

    @Test
    void theCalleeMayAskToo() {
        startServices();
        Connected call = connect();
        assertThat(body(expect(200, reinvite(callees, call.delivered(), CALLEE_ASKS, EMERGENCY))))
                .contains(IMPLICIT);
        assertThat(media.last().implicitRequests).containsExactly("CALLEE in emergency");
        assertThat(body(expectReinvite(callers, OFFER))).doesNotContain(IMPLICIT);
    }

    @Test
    void noOtherReinviteAsksForTheFloor() {
        startServices();
        Connected call = connect(invite("carol", "bob"), ANSWER);
        assertThat(body(expect(200, reinvite(callers, call.success(), OFFER, ""))))
                .doesNotContain(IMPLICIT);
        expect(403, reinvite(callers, call.success(), OFFER, EMERGENCY));
        expect(488, reinvite(callees, call.delivered(), CALLEE_ASKS.replace("AMR-WB", "G729"), EMERGENCY));
        assertThat(body(expect(200, reinvite(callees, call.delivered(), ANSWER, EMERGENCY))))
                .doesNotContain(IMPLICIT);
        expectReinvite(callers, OFFER);
        assertThat(media.last().implicitRequests).isEmpty();
    }

    @Test
    void ourCalleesRequestGoesToThePartnerThatControlsTheFloor() {
        startServices();
        partner.send(partnerInvite(ZED, "bob", PRIVATE));
        SipRequest invite = expectReinvite(callees, ANSWER);
        SipResponse success = partner.expectResponse(200);
        partner.send(partner.ack(success));

        assertThat(body(expect(200, reinvite(callees, invite, CALLEE_ASKS, EMERGENCY))))
                .contains(IMPLICIT);
        assertThat(body(expectReinvite(partner, PLAIN_OFFER))).contains(IMPLICIT, EMERGENCY);
        assertThat(media.last().implicitRequests).isEmpty();

        assertThat(body(expect(200, reinvite(partner, success, OFFER, EMERGENCY))))
                .as("the partner grants its own user's request")
                .doesNotContain(IMPLICIT);
        assertThat(body(expectReinvite(callees, ANSWER))).doesNotContain(IMPLICIT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                            | mcpttp.0
            emergency-priority: mcpttq.12 | mcpttq.0
            normal-priority: mcpttp.4     | mcpttp.4
            """)
    void theOtherPartyGetsTheSessionTypeAndAtTheCancellationTheNormalPriority(String setting, String normal) {
        startServices(setting);
        Connected call = connect();
        String parties = PRIVATE
                + uri("mcptt-request-uri", id("bob"))
                + uri("mcptt-calling-user-id", id("alice"))
                + uri("mcptt-called-party-id", id("bob"));
        expect(200, reinvite(callers, call.success(), PLAIN_OFFER, EMERGENCY));
        assertThat(body(expectReinvite(callees, ANSWER))).contains(parties + EMERGENCY);
        expect(200, reinvite(callers, call.success(), PLAIN_OFFER, CANCEL));
        SipRequest cancel = expectReinvite(callees, ANSWER);
        assertThat(body(cancel)).contains(parties + CANCEL);
        assertThat(cancel.headers().lines("Resource-Priority")).containsExactly(normal);
    }

    @Test
    void theNormalPriorityMustNotBeTheEmergencyOne() {
        startServices();
        assertThatThrownBy(() -> configure(SERVER, "calls: {normal-priority: mcpttp.15}"))
                .hasMessageContaining("must differ from calls.emergency-priority");
    }

    @Test
    void theOtherPartysRefusalIsLoggedAndTheEmergencyStands() {
        startServices();
        Connected call = connect();
        assertThat(warningsDuring(() -> {
                    expect(200, reinvite(callers, call.success(), OFFER, EMERGENCY));
                    callees.reply(callees.expectRequest("INVITE"), 403);
                    callees.expectRequest("ACK");
                }))
                .last()
                .asString()
                .startsWith("EMERGENCY call=")
                .contains("upgrade refused 403", "by=" + id("bob"));
        assertThat(media.last().emergencies).containsExactly(Party.CALLER);
        assertThat(application.status().calls()).isOne();
    }

    @Test
    void ourOwnRefusalIsLoggedToo() {
        startServices();
        Connected call = connect(invite("carol", "bob"), ANSWER);
        assertThat(warningsDuring(() -> expect(403, reinvite(callers, call.success(), OFFER, EMERGENCY))))
                .singleElement()
                .asString()
                .contains("EMERGENCY call=", "upgrade refused 403", id("carol"), "emergency-private-call");
    }
}
