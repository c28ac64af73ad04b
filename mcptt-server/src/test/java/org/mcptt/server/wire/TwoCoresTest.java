package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.server.Server;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.netty.EventLoops;
import org.mcptt.sip.netty.NettyNetwork;
import org.mcptt.sip.testing.NameServer;
import org.mcptt.sip.testing.Peer;
import org.mcptt.sip.testing.Text;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;

/**
 * Tests calls through two real Kamailio cores behind one name, which a DNS server on loopback serves. The handsets are
 * scripted, and send through the second core, since their own failover is not the server's.
 */
class TwoCoresTest {
    private static final String FIRST = "127.0.0.2";
    private static final String SECOND = "127.0.0.4";
    private static final String PSI = "sip:mcptt@ims.example.org";
    private static final String SDP = """
            v=0
            o=- 1 1 IN IP4 127.0.0.7
            s=-
            c=IN IP4 127.0.0.7
            t=0 0
            m=audio 9 RTP/AVP 0
            """;

    /** A stateful proxy that record-routes with the name which both cores share. */
    private static final String CORE = """
            #!KAMAILIO
            listen=udp:%1$s:%2$d
            listen=tcp:%1$s:%2$d
            tcp_source_ipv4=%1$s
            auto_aliases=no
            dns=no
            rev_dns=no
            children=1
            tcp_children=1
            loadmodule "tm.so"
            loadmodule "sl.so"
            loadmodule "pv.so"
            loadmodule "textops.so"
            request_route {
                if ($ru == "sip:%1$s:%2$d") {
                    sl_send_reply("200", "OK");
                    exit;
                }
                remove_hf("Route");
                if ($rm == "INVITE") insert_hf("Record-Route: <sip:scscf.ims.test;lr>\\r\\n");
                if (src_ip != 127.0.0.3) $du = "sip:127.0.0.3:%3$d";
                else if ($tU == "alice") $du = "sip:%4$s";
                else $du = "sip:%5$s";
                t_relay();
            }
            """;

    @RegisterExtension
    final Site site = new Site();

    private final int corePort = Ports.free(FIRST);
    private final int serverPort = Ports.free("127.0.0.3");
    private Peer alice;
    private Peer bob;

    @ParameterizedTest
    @CsvSource({"SIP+D2U, _sip._udp.scscf.ims.test", "SIP+D2T, _sip._tcp.scscf.ims.test"})
    void killingOneOfTwoCoresFailsNoNewCall(String service, String srv) throws Exception {
        NameServer dns = site.own(new NameServer());
        dns.naptr("scscf.ims.test", 10, service, srv);
        dns.srv(srv, 1, 0, corePort, "one.ims.test");
        dns.srv(srv, 2, 0, corePort, "two.ims.test");
        dns.address("one.ims.test", FIRST);
        dns.address("two.ims.test", SECOND);
        EventLoops loops = site.own(new EventLoops("handsets", 1));
        alice = handset(loops);
        bob = handset(loops);
        ProcessHandle first = startCore(FIRST);
        startCore(SECOND);
        Server server = site.start(site.configuration("""
                sip:
                  listen: ['udp://127.0.0.3:%1$d', 'tcp://127.0.0.3:%1$d']
                  name-servers: ['%2$s']
                  core: {route: 'sip:scscf.ims.test;lr', trusted: [127.0.0.2, 127.0.0.4]}
                media: {ports: any}
                calls: {max-per-user: 2}
                admin: {listen: '127.0.0.1:0'}
                """.formatted(serverPort, Addresses.text(dns.address()))));
        for (String user : List.of("alice", "bob")) {
            Text register = alice.request("REGISTER", PSI, "sip:scscf.ims.test")
                    .set("To", "<sip:" + user + "@ims.example.org>")
                    .set("Expires", "600");
            assertThat(alice.exchange(register).status()).isEqualTo(200);
        }

        SipResponse established = callThrough(FIRST);
        List<ProcessHandle> processes =
                Stream.concat(first.descendants(), Stream.of(first)).toList();
        processes.forEach(ProcessHandle::destroyForcibly);
        Tools.eventually(() -> assertThatCode(() -> connect(FIRST)).isInstanceOf(IOException.class));
        for (int i = 0; i < 10; i++) {
            hangUp(callThrough(SECOND));
        }
        hangUp(established);

        assertThat(new Http(server.adminAddress().orElseThrow())
                        .ask("GET /metrics")
                        .body())
                .contains("mcptt_sip_hops_down 1", "mcptt_sip_hop_failures_total 1");
        Site.assertHoldsNothing(server);
    }

    private Peer handset(EventLoops loops) throws IOException {
        NettyNetwork network = site.own(new NettyNetwork(loops, new NettyNetwork.Options(0, null, Tap.NONE)));
        network.listen(ListeningPoint.parse("udp://127.0.0.7:0"));
        return new Peer(network, () -> {}, Tools.TIMEOUT).talkingTo("udp://" + SECOND + ":" + corePort);
    }

    private ProcessHandle startCore(String address) throws IOException {
        Path folder = Files.createDirectory(site.folder().resolve(address));
        Path script = Tools.write(
                folder.resolve("kamailio.cfg"),
                CORE.formatted(
                        address,
                        corePort,
                        serverPort,
                        alice.point().sentBy(),
                        bob.point().sentBy()));
        Path pid = folder.resolve("pid");
        Child core = site.own(new Child(
                folder,
                List.of(
                        Tools.require("kamailio", "kamailio"),
                        "-DD",
                        "-E",
                        "-f",
                        script.toString(),
                        "-Y",
                        folder.toString(),
                        "-P",
                        pid.toString())));
        Tools.eventually(
                () -> assertThatCode(() -> connect(address)).as(core::output).doesNotThrowAnyException());
        return ProcessHandle.of(Long.parseLong(Tools.read(pid).strip())).orElseThrow();
    }

    private void connect(String core) throws IOException {
        new Socket(Addresses.parse(core), corePort).close();
    }

    /** Sets a call up, checks which core its INVITE to the callee passed, and returns the caller's 200. */
    private SipResponse callThrough(String core) {
        alice.send(alice.request("INVITE", PSI, "sip:alice@ims.example.org")
                .set("P-Asserted-Identity", "<sip:alice@ims.example.org>")
                .multipart(
                        "application/sdp",
                        SDP,
                        "application/resource-lists+xml",
                        """
                        <resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
                        <list><entry uri="sip:bob@mcptt.example.org"/></list></resource-lists>
                        """,
                        "application/vnd.3gpp.mcptt-info+xml",
                        """
                        <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0">
                        <mcptt-Params><session-type>private</session-type></mcptt-Params></mcpttinfo>
                        """));
        SipRequest invite = bob.expectRequest("INVITE");
        assertThat(invite.topVia().host()).isEqualTo(core);
        bob.reply(invite, bob.response(200, invite).copy(invite, "Record-Route").body("application/sdp", SDP));
        SipResponse success = alice.expectResponse(200);
        alice.send(alice.ack(success));
        bob.expectRequest("ACK");
        return success;
    }

    private void hangUp(SipResponse success) {
        assertThat(alice.exchange(alice.inDialog("BYE", 2, success)).status()).isEqualTo(200);
        bob.reply(bob.expectRequest("BYE"), 200);
    }
}
