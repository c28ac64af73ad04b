package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.HandsetFixture.INFO;
import static org.mcptt.client.HandsetFixture.NAMES;
import static org.mcptt.client.HandsetFixture.SDP;
import static org.mcptt.client.HandsetFixture.SPEECH;
import static org.mcptt.client.HandsetFixture.WITH_FLOOR;
import static org.mcptt.client.HandsetFixture.flag;
import static org.mcptt.client.HandsetFixture.info;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Emergency;
import org.mcptt.sip.body.Position;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

/** Tests emergency calls, alerts, upgrades and pre-emption. */
class EmergencyTest {
    private static final String RAISED = flag("emergency-ind", true);

    private final HandsetFixture fixture = HandsetFixture.registered();
    private final Peer server = fixture.server;
    private final Emergency emergency = fixture.services.emergency();

    @Test
    void anAlertCarriesTheLocation() {
        emergency.locate(new Position(-45, -90));
        SipRequest invite = fixture.dialAndExpectInvite("bob", CallOption.EMERGENCY, CallOption.ALERT);
        assertThat(invite.required("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(Text.bodyOf(invite))
                .contains(RAISED + flag("alert-ind", true), "mcptt-location-info+xml", "ReportType=\"Emergency\"")
                .contains(
                        "<longitude type=\"Normal\"><threebytes>" + 0xC00000,
                        "<latitude type=\"Normal\"><threebytes>" + 0xC00000);
    }

    @Test
    void withoutTheAlertNoLocationLeaves() {
        emergency.locate(new Position(1, 2));
        assertThat(Text.bodyOf(fixture.dialAndExpectInvite("bob", CallOption.EMERGENCY)))
                .contains(RAISED + flag("alert-ind", false))
                .doesNotContain("location");
    }

    @Test
    void aCallIsUpgradedAndCancelledAndItsFloorRequestsSaySo() {
        fixture.establishCall("bob", WITH_FLOOR);
        emergency.upgrade(true);
        SipRequest upgrade = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(upgrade)).contains("m=audio", RAISED + flag("alert-ind", true));
        fixture.acceptAndExpectAck(upgrade, WITH_FLOOR);
        fixture.ports.take();
        fixture.handset.current().media().press(0);
        // The request has a Floor Indicator with bit D (emergency call) set.
        assertThat(HexFormat.of().formatHex(fixture.ports.take().get(0).octets()))
                .containsPattern("0d021[04]00");

        emergency.cancel();
        SipRequest cancel = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(cancel)).contains(flag("emergency-ind", false) + flag("alert-ind", false));
        fixture.acceptAndExpectAck(cancel, WITH_FLOOR);
        assertThat(fixture.takeEvents())
                .containsExactly("emergency bob by=local alert=true", "emergency-cancelled bob by=local");
        assertThatThrownBy(emergency::cancel).hasMessage("the call is not an emergency");
    }

    @Test
    void aRefusedUpgradeLeavesAnOrdinaryCall() {
        fixture.establishCall("bob", SPEECH);
        emergency.upgrade(false);
        fixture.refuseAndExpectAck(server.expectRequest("INVITE"), 403, "");
        assertThat(fixture.takeEvents()).singleElement().asString().startsWith("refused emergency bob 403");
        assertThat(fixture.handset.status().details())
                .containsEntry("state", "connected")
                .doesNotContainKey("emergency");
    }

    @Test
    void aRefusedAlertIsTold() {
        SipRequest invite = fixture.dialAndExpectInvite("bob", CallOption.EMERGENCY, CallOption.ALERT);
        fixture.acceptAndExpectAck(invite, SPEECH);
        server.exchange(server.inDialog("INFO", 1, invite)
                .set("Info-Package", "g.3gpp.mcptt-info")
                .body(INFO, info(RAISED + flag("alert-ind", false))));
        assertThat(fixture.takeEvents()).endsWith("refused alert bob: the emergency goes on without the alert");
    }

    @Test
    void thePeersUpgradeIsAnsweredAtOnceAndShownWithItsLocation() {
        SipRequest invite = fixture.establishCall("bob", SPEECH);
        String location =
                "<location-info><Report><longitude>2097152</longitude><latitude>12582912</latitude></Report></location-info>";
        Text upgrade = server.inDialog("INVITE", 1, invite)
                .multipart(
                        SDP,
                        SPEECH,
                        INFO,
                        info(RAISED + flag("alert-ind", true)),
                        "application/vnd.3gpp.mcptt-location-info+xml",
                        location);
        assertThat(server.exchange(upgrade).status()).isEqualTo(200);
        assertThat(fixture.takeEvents())
                .containsExactly("emergency bob by=remote alert=true location=-45.0000,45.0000");
    }

    @Test
    void anOrdinaryCallGivesWayToAnEmergencyButAnEmergencyDoesNot() {
        fixture.establishCall("bob", SPEECH);
        server.send(fixture.invite("erin", SPEECH, RAISED).set("Answer-Mode", "Auto"));
        assertThat(server.drain()).containsExactly("BYE", "200");
        assertThat(fixture.takeEvents())
                .startsWith(
                        "ended bob cause=pre-empted: it gave way to an emergency call",
                        "incoming erin mode=automatic floor=false emergency=true alert=false");
        assertThat(server.exchange(fixture.invite("frank", SPEECH, RAISED)).status())
                .isEqualTo(486);
    }

    @Test
    void theUsersOwnEmergencyEndsTheirOrdinaryCall() {
        fixture.establishCall("bob", SPEECH);
        fixture.handset.call(NAMES.call("erin", null, CallOption.EMERGENCY));
        assertThat(server.drain()).containsExactly("BYE", "INVITE");
    }
}
