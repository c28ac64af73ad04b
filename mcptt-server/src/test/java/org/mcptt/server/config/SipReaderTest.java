package org.mcptt.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.testing.SelfSigned;
import org.mcptt.sip.transport.Addresses;

class SipReaderTest {
    @TempDir
    Path folder;

    private Config read(String sip, String more) throws IOException {
        Files.writeString(
                folder.resolve("users.yaml"),
                "users: [{id: 'sip:a@example.org', public-identities: 'sip:a@ims.example.org', password: secret}]");
        return Config.read(Files.writeString(
                folder.resolve("server.yaml"), "domain: example.org\nusers: users.yaml\nsip: {" + sip + "}\n" + more));
    }

    @Test
    void eachWildcardAdvertisesTheAddressOfItsOwnVersion() throws IOException {
        Config config = read("listen: ['udp://0.0.0.0', 'udp://[::]'], advertise: ['::1', 127.0.0.2]", "");
        assertThat(config.sip().listen()).map(point -> point.value().host()).containsExactly("127.0.0.2", "::1");
    }

    @Test
    void aNameServersPortIsOptional() throws IOException {
        Config config = read("listen: 'udp://127.0.0.1', name-servers: [127.0.0.2, '::1', '[::1]:5353']", "");
        assertThat(config.sip().nameServers())
                .map(Addresses::text)
                .containsExactly("127.0.0.2:53", "[::1]:53", "[::1]:5353");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            name-servers: 'dns.example.org:53'                       | not an IP address
            name-servers: '127.0.0.1:0'                              | no name server can be asked
            name-servers: []                                         | at least one
            advertise: [127.0.0.1, 127.0.0.2]                        | one IPv4 and one IPv6 address
            core: {route: [], trusted: 127.0.0.2}                    | at least one
            core: {route: ['sip:a', b], trusted: 127.0.0.2}          | not a valid sip: or tel: URI
            core: {route: ['sips:a', 'sip:b'], trusted: 127.0.0.2}   | TLS on all of these routes or on none
            core: {route: ['sip:p', 'sip:b'], trusted: 127.0.0.2}    | another list of routes begins with sip:p
            """)
    void aMistakeIsNamed(String keys, String cause) throws Exception {
        Path authority = SelfSigned.write(folder, "ca").certificate();
        String partners =
                "partners: [{domain: p.test, identity: 'sip:p@p.test', route: ['sip:p', 'sip:q'], trusted: 127.0.0.3}]";
        assertThatThrownBy(() ->
                        read("listen: 'udp://127.0.0.1', tls: {authorities: '" + authority + "'}, " + keys, partners))
                .hasMessageContaining(cause);
    }

    @Test
    void listeningOnTlsNeedsACertificate() throws Exception {
        Path authority = SelfSigned.write(folder, "ca").certificate();
        assertThatThrownBy(() -> read("listen: 'tls://127.0.0.1', tls: {authorities: '" + authority + "'}", ""))
                .hasMessageContaining("with a certificate and a key");
    }
}
