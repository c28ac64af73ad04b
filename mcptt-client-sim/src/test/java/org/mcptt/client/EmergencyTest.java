package org.mcptt.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mcptt.client.Bench.INFO;
import static org.mcptt.client.Bench.NAMES;
import static org.mcptt.client.Bench.SDP;
import static org.mcptt.client.Bench.SPEECH;
import static org.mcptt.client.Bench.WITH_FLOOR;
import static org.mcptt.client.Bench.flag;
import static org.mcptt.client.Bench.info;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.service.Emergency;
import org.mcptt.sip.body.Position;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;

class EmergencyTest {
    private static final String RAISED = flag("emergency-ind", true);

    private final Bench bench = Bench.registered();
    private final Peer server = bench.server;
    private final Emergency emergency = bench.services.emergency();

    @Test
    void anAlertCarriesTheLocation() {
        emergency.locate(new Position(-45, -90));
        SipRequest invite = bench.dial("bob", CallOption.EMERGENCY, CallOption.ALERT);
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
        assertThat(Text.bodyOf(bench.dial("bob", CallOption.EMERGENCY)))
                .contains(RAISED + flag("alert-ind", false))
                .doesNotContain("location");
    }

    @Test
    void aCallIsUpgradedAndCancelledAndItsFloorRequestsSaySo() {
        bench.connectedTo("bob", WITH_FLOOR);
        emergency.upgrade(true);
        SipRequest upgrade = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(upgrade)).contains("m=audio", RAISED + flag("alert-ind", true));
        bench.accept(upgrade, WITH_FLOOR);
        bench.ports.take();
        bench.handset.current().media().press(0);
        // Floor Indicator, with bit D.
        assertThat(HexFormat.of().formatHex(bench.ports.take().get(0).octets())).containsPattern("0d021[04]00");

        emergency.cancel();
        SipRequest cancel = server.expectRequest("INVITE");
        assertThat(Text.bodyOf(cancel)).contains(flag("emergency-ind", false) + flag("alert-ind", false));
        bench.accept(cancel, WITH_FLOOR);
        assertThat(bench.events())
                .containsExactly("emergency bob by=local alert=true", "emergency-cancelled bob by=local");
        assertThatThrownBy(emergency::cancel).hasMessage("the call is not an emergency");
    }

    @Test
    void aRefusedUpgradeLeavesAnOrdinaryCall() {
        bench.connectedTo("bob", SPEECH);
        emergency.upgrade(false);
        bench.refuse(server.expectRequest("INVITE"), 403, "");
        assertThat(bench.events()).singleElement().asString().startsWith("refused emergency bob 403");
        assertThat(bench.handset.status().details())
                .containsEntry("state", "connected")
                .doesNotContainKey("emergency");
    }

    @Test
    void aRefusedAlertIsTold() {
        SipRequest invite = bench.dial("bob", CallOption.EMERGENCY, CallOption.ALERT);
        bench.accept(invite, SPEECH);
        server.exchange(server.inDialog("INFO", 1, invite)
                .set("Info-Package", "g.3gpp.mcptt-info")
                .body(INFO, info(RAISED + flag("alert-ind", false))));
        assertThat(bench.events()).endsWith("refused alert bob: the emergency goes on without the alert");
    }

    @Test
    void thePeersUpgradeIsAnsweredAtOnceAndShownWithItsLocation() {
        SipRequest invite = bench.connectedTo("bob", SPEECH);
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
        assertThat(bench.events()).containsExactly("emergency bob by=remote alert=true location=-45.0000,45.0000");
    }

    @Test
    void anOrdinaryCallGivesWayToAnEmergencyButAnEmergencyDoesNot() {
        bench.connectedTo("bob", SPEECH);
        server.send(bench.invite("erin", SPEECH, RAISED).set("Answer-Mode", "Auto"));
        assertThat(server.drain()).containsExactly("BYE", "200");
        assertThat(bench.events())
                .startsWith(
                        "ended bob cause=pre-empted: it gave way to an emergency call",
                        "incoming erin mode=automatic floor=false emergency=true alert=false");
        assertThat(server.exchange(bench.invite("frank", SPEECH, RAISED)).status())
                .isEqualTo(486);
    }

    @Test
    void theUsersOwnEmergencyEndsTheirOrdinaryCall() {
        bench.connectedTo("bob", SPEECH);
        bench.handset.call(NAMES.call("erin", null, CallOption.EMERGENCY));
        assertThat(server.drain()).containsExactly("BYE", "INVITE");
    }
}
