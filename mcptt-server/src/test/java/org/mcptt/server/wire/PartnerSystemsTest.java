package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.client.call.CallOption.AUTO;
import static org.mcptt.client.call.CallOption.MANUAL;
import static org.mcptt.client.call.CallOption.NO_FLOOR;

import java.net.Socket;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.call.CallOption;
import org.mcptt.server.Server;
import org.mcptt.server.admin.ServerStatus;
import org.mcptt.server.call.Outcome;
import org.mcptt.sip.body.AnswerMode;

/** Tests calls between the two systems of config/partners, on free ports. Alice is in one and Zoe in the other. */
class PartnerSystemsTest {
    private static final String ZOE = "sip:zoe@mcptt.example.net";

    @RegisterExtension
    final Site site = new Site();

    private final int orgPort = Ports.free("127.0.0.2");
    private final int netPort = Ports.free("127.0.0.3");
    private Server org;
    private Server net;
    private Phone alice;
    private Phone zoe;

    @ParameterizedTest(name = "{0} calls")
    @ValueSource(strings = {"alice", "zoe"})
    void automaticAndManualCallsWithAndWithoutFloorControl(String name) {
        startBoth(";lr", ";lr");
        Phone caller = name.equals("alice") ? alice : zoe;
        Phone callee = name.equals("alice") ? zoe : alice;

        caller.callWithAutomaticAnswer(callee, AUTO);
        caller.assertFloorBothWays(callee);
        end(caller, callee);

        caller.callWithManualAnswer(callee, MANUAL);
        caller.assertFloorBothWays(callee);
        end(callee, caller);

        caller.callWithAutomaticAnswer(callee, AUTO, NO_FLOOR);
        caller.assertSpeechWithoutFloorControl(callee);
        end(callee, caller);

        caller.callWithManualAnswer(callee, MANUAL, NO_FLOOR);
        caller.assertSpeechWithoutFloorControl(callee);
        end(caller, callee);
    }

    @Test
    void theCalleesSystemAppliesItsSettingAndTheCountermandCrosses() {
        startBoth(";transport=udp;lr", ";transport=udp;lr");
        alice.callWithManualAnswer(zoe);
        end(alice, zoe);
        alice.callWithAutomaticAnswer(zoe, CallOption.FORCE);
        end(alice, zoe);

        zoe.client.setAnswerMode(AnswerMode.AUTOMATIC);
        alice.callWithAutomaticAnswer(zoe);
    }

    @Test
    void refusalsRingingAndCancelCross() {
        startBoth(";lr", ";lr");
        site.phone(inNet("yuri"));
        Phone dave = site.phone("dave", Site.hop(org));

        assertThat(dave.expectRefusal(ZOE, AUTO)).isEqualTo("403/107");
        assertThat(net.status().outcomes().values()).containsOnly(0L);
        assertThat(alice.expectRefusal("sip:yuri@mcptt.example.net", AUTO)).isEqualTo("403/159");
        assertThat(alice.expectRefusal("sip:nobody@mcptt.example.net", AUTO)).isEqualTo("404");

        alice.callAndExpectRinging(zoe, MANUAL);
        zoe.client.reject();
        assertThat(alice.expect("ended").result()).isEqualTo("480/110");
        assertBothHoldNothing();

        zoe.callAndExpectRinging(alice, MANUAL);
        zoe.client.hangup();
        alice.expect("ended cause=cancelled");
        assertBothHoldNothing();
        Site.assertCounted(org, Outcome.CANCELLED, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {";lr", ";transport=tcp;lr"})
    void aPartnerThatIsDownFailsTheCallWithoutWaitingForTheRingTimeout(String route) {
        org = start("org", route);
        alice = site.phone("alice", Site.hop(org));

        alice.client.call(ZOE, AUTO);

        // Ringing and timer B would each take 30 s or more.
        assertThat(alice.client.expect("ended 20s").result()).isEqualTo("480");
        Site.assertCounted(org, Outcome.FAILED, 1);
        Tools.eventually(() -> assertThat(org.status())
                .extracting(ServerStatus::calls, ServerStatus::mediaPorts, ServerStatus::busyUsers)
                .containsOnly(0));
    }

    @Test
    void callsBothWaysOverMutualTls() throws Exception {
        startOnTls(Certificates.ORG, Certificates.NET);

        alice.callWithAutomaticAnswer(zoe, AUTO);
        alice.assertFloorBothWays(zoe);
        end(zoe, alice);
        zoe.callWithManualAnswer(alice, MANUAL);
        zoe.assertFloorBothWays(alice);
        end(zoe, alice);
    }

    @ParameterizedTest
    @EnumSource(names = {"FORGED", "OTHER"})
    void aCallingPartnerWithAnUntrustedOrWronglyNamedCertificateIsRefused(Certificates certificate) throws Exception {
        startOnTls(certificate, Certificates.NET);

        assertThat(alice.expectRefusal(ZOE, AUTO)).isIn("403", "480");
        assertThat(zoe.sip("INVITE")).isEmpty();
        assertBothHoldNothing();
    }

    @ParameterizedTest
    @EnumSource(names = {"FORGED", "OTHER"})
    void weSendNothingToAPartnerWithAnUntrustedOrWronglyNamedCertificate(Certificates certificate) throws Exception {
        startOnTls(Certificates.ORG, certificate);

        assertThat(alice.expectRefusal(ZOE, AUTO)).isEqualTo("480");
        Site.assertCounted(org, Outcome.FAILED, 1);
        assertThat(net.status().outcomes().values()).containsOnly(0L);
        assertThat(zoe.sip("INVITE")).isEmpty();
    }

    @Test
    void thePartnersAddressIsNotTrustedWithoutItsCertificate() throws Exception {
        startOnTls(Certificates.ORG, Certificates.NET);

        assertThat(inviteZoe(Optional.empty())).matches("(?s)SIP/2.0 40[137].*");
        assertThat(zoe.sip("INVITE")).isEmpty();
        assertThat(inviteZoe(Optional.of(Certificates.ORG))).startsWith("SIP/2.0 180");
    }

    private String inviteZoe(Optional<Certificates> presented) throws Exception {
        Socket socket =
                Certificates.NET.trustedBy(presented, site).getSocketFactory().createSocket();
        socket.bind(Udp.at("127.0.0.2", 0));
        socket.connect(Udp.at("127.0.0.3", netPort));
        return site.own(new TextStream(socket))
                .request("INVITE", "sip:mcptt@ims.example.net", """
                From: <sip:mcptt@ims.example.org>;tag=1
                To: <sip:mcptt@ims.example.net>
                Call-ID: %s
                CSeq: 1 INVITE
                Contact: <sip:session@HERE>;isfocus
                P-Asserted-Identity: <sip:mcptt@ims.example.org>
                Content-Type: multipart/mixed;boundary=b
                """.formatted(UUID.randomUUID()), """
                --b
                Content-Type: application/sdp

                %s
                --b
                Content-Type: application/vnd.3gpp.mcptt-info+xml

                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><session-type>private</session-type>
                <mcptt-request-uri type="Normal"><mcpttURI>%s</mcpttURI></mcptt-request-uri>
                <mcptt-calling-user-id type="Normal"><mcpttURI>sip:bob@mcptt.example.org</mcpttURI></mcptt-calling-user-id>
                </mcptt-Params></mcpttinfo>
                --b--
                """.formatted(
                        TextCore.sdp("m=audio " + site.own(new Udp("127.0.0.1")).port() + " RTP/AVP 0\n"), ZOE));
    }

    private void end(Phone one, Phone other) {
        one.hangUp(other);
        assertBothHoldNothing();
    }

    private void assertBothHoldNothing() {
        Site.assertHoldsNothing(org);
        Site.assertHoldsNothing(net);
    }

    private void startBoth(String routeToNet, String routeToOrg) {
        org = start("org", routeToNet);
        net = start("net", routeToOrg);
        register();
    }

    /** TLS takes TCP's place. The clients stay on UDP. */
    private void startOnTls(Certificates orgs, Certificates nets) throws Exception {
        org = start(
                "org",
                ";transport=tls;lr",
                "tcp://",
                "tls://",
                "\nsip:\n",
                "\nsip:\n  tls: " + orgs.section(site) + "\n");
        net = start(
                "net",
                ";transport=tls;lr",
                "tcp://",
                "tls://",
                "\nsip:\n",
                "\nsip:\n  tls: " + nets.section(site) + "\n");
        register();
    }

    private void register() {
        alice = site.phone("alice", Site.hop(org));
        zoe = site.phone(inNet("zoe"));
    }

    private ClientBuilder inNet(String user) {
        return Phone.of(user, Site.hop(net)).domain("mcptt.example.net").imsDomain("ims.example.net");
    }

    private Server start(String system, String routeParameters, String... changes) {
        site.copy("config/partners/" + system + "-users.yaml");
        Stream<String> free = Stream.of(
                "127.0.0.2:5060",
                "127.0.0.2:" + orgPort,
                "127.0.0.3:5060",
                "127.0.0.3:" + netPort,
                system.equals("org") ? ":8080" : ":8081",
                ":0\nmedia: {ports: any}",
                ";lr",
                routeParameters);
        return site.start(site.copy(
                "config/partners/" + system + ".yaml",
                Stream.concat(free, Stream.of(changes)).toArray(String[]::new)));
    }
}
