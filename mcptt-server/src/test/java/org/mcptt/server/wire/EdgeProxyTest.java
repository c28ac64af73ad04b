package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mcptt.client.capture.Packet;
import org.mcptt.server.Server;
import org.mcptt.sip.body.AnswerMode;

/** Tests handsets that register through a real Kamailio which only adds Path and record-routes (RFC 3327). */
class EdgeProxyTest {
    private static final String EDGE = "127.0.0.2";

    /** The proxy keeps no location table, so it can deliver a request only by its Route and Request-URI. */
    private static final String SCRIPT = """
            #!KAMAILIO
            listen=udp:%1$s
            listen=tcp:%1$s
            tcp_source_ipv4=%2$s
            auto_aliases=no
            dns=no
            rev_dns=no
            debug=1
            children=1
            tcp_children=1
            loadmodule "tm.so"
            loadmodule "sl.so"
            loadmodule "rr.so"
            loadmodule "pv.so"
            loadmodule "path.so"
            modparam("path", "use_received", 1)

            request_route {
                if ($tt != $null) {
                    loose_route();
                } else if ($si == "127.0.0.3") {
                    loose_route();
                    if ($rd != "127.0.0.1") {
                        sl_send_reply("404", "Not A Contact");
                        exit;
                    }
                    record_route();
                } else {
                    if ($rm == "REGISTER") add_path_received();
                    else record_route();
                    $du = "sip:%3$s";
                }
                t_relay();
            }
            """;

    @RegisterExtension
    final Site site = new Site();

    @Test
    void handsetsOnUdpAndTcpAreCalledAlongTheirPath() {
        String serverAddress = "127.0.0.3:" + Ports.free("127.0.0.3");
        Server server = site.start(site.configuration("""
                sip: {listen: ['udp://%1$s', 'tcp://%1$s'], identity: 'sip:mcptt@ims.example.org'}
                media: {ports: any}
                """.formatted(serverAddress)));
        int port = Ports.free(EDGE);
        String edge = EDGE + ":" + port;
        Path script = Tools.write(site.folder().resolve("edge.cfg"), SCRIPT.formatted(edge, EDGE, serverAddress));
        Child kamailio = site.own(new Child(
                site.folder(),
                List.of(
                        Tools.require("kamailio", "kamailio"),
                        "-DD",
                        "-E",
                        "-f",
                        script.toString(),
                        "-Y",
                        site.folder().toString())));
        Tools.eventually(() -> assertThatCode(() -> new Socket(EDGE, port).close())
                .as(kamailio::output)
                .doesNotThrowAnyException());
        Phone alice = site.phone(Phone.of("alice", "tcp://" + edge).answer(AnswerMode.MANUAL));
        Phone bob = site.phone(Phone.of("bob", "udp://" + edge).answer(AnswerMode.AUTOMATIC));

        alice.callWithAutomaticAnswer(bob);
        alice.assertFloorBothWays(bob);
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);
        bob.callWithManualAnswer(alice);
        alice.hangUp(bob);
        Site.assertHoldsNothing(server);

        assertThat(Stream.of(alice, bob).flatMap(phone -> phone.received(Packet.Kind.SIP)))
                .extracting(packet -> packet.source().getAddress().getHostAddress())
                .containsOnly(EDGE);
        assertThat(kamailio.output()).doesNotContain("ERROR", "CRITICAL");
    }
}
