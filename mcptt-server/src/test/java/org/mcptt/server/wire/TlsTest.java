package org.mcptt.server.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.call.CallOption;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.server.Server;

/** Tests SIP over TLS to a server that is its own registrar. PartnerSystemsTest covers TLS between servers. */
class TlsTest {
    private static final String OPTIONS =
            "From: <sip:probe@example.org>;tag=1\nTo: <sip:mcptt@ims.example.org>\nCall-ID: tls\nCSeq: 1 OPTIONS\n";

    @RegisterExtension
    final Site site = new Site();

    private Server server;

    private void start(Certificates certificate) throws Exception {
        server = site.start(site.configuration("""
                sip:
                  listen: ['tls://127.0.0.2:0']
                  identity: sip:mcptt@ims.example.org
                  tls: %s
                media: {ports: any}
                """.formatted(certificate.section(site))));
    }

    private ClientBuilder client(String user) throws Exception {
        return Phone.of(user, Site.hop(server)).authorities(Certificates.authorities(site));
    }

    private SSLSocket connect(String protocol) throws Exception {
        SSLSocket socket = site.own((SSLSocket) Certificates.ORG
                .trustedBy(Optional.empty(), site)
                .getSocketFactory()
                .createSocket());
        socket.connect(Site.address(server));
        socket.setEnabledProtocols(new String[] {protocol});
        return socket;
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void aPlainJdkSocketIsAnswered(String protocol) throws Exception {
        start(Certificates.ORG);
        SSLSocket socket = connect(protocol);

        assertThat(new TextStream(socket).request("OPTIONS", "sip:mcptt@ims.example.org", OPTIONS, ""))
                .startsWith("SIP/2.0 200");
        assertThat(socket.getSession().getProtocol()).isEqualTo(protocol);
    }

    @Test
    void aCipherWithoutAuthenticatedEncryptionIsRefused() throws Exception {
        start(Certificates.ORG);
        SSLSocket socket = connect("TLSv1.2");
        socket.setEnabledCipherSuites(new String[] {"TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256"});

        assertThatThrownBy(socket::startHandshake)
                .isInstanceOf(SSLException.class)
                .hasMessageContaining("handshake");
    }

    @Test
    void ourClientsCallOverTls() throws Exception {
        start(Certificates.ORG);
        Phone alice = site.phone(client("alice"));
        Phone bob = site.phone(client("bob"));

        alice.callWithManualAnswer(bob, CallOption.MANUAL);
        alice.assertFloorBothWays(bob);
        bob.hangUp(alice);

        assertThat(bob.sip("INVITE").get(0)).contains("Via: SIP/2.0/TLS ");
        Site.assertHoldsNothing(server);
    }

    @ParameterizedTest
    @EnumSource(names = {"FORGED", "OTHER"})
    void ourClientRefusesAnUntrustedOrWronglyNamedServer(Certificates certificate) throws Exception {
        start(certificate);
        List<Packet> passed = new CopyOnWriteArrayList<>();
        ClientBuilder alice = client("alice").tap(passed::add);

        assertThatThrownBy(() -> site.phone(alice))
                .isInstanceOf(ClientException.class)
                .hasMessageMatching("(?s).*(certificat|subject alternative name).*");
        assertThat(passed).isEmpty();
    }
}
