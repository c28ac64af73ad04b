package org.mcptt.sip.netty;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.sip.testing.SelfSigned;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.Link;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;

/** Tests which certificates stand for a SIP domain (RFC 5922 7), in real handshakes on loopback. */
class SipCertificateTest {
    private final EventLoops loops = new EventLoops("test", 1);
    private NettyNetwork client;
    private Hop server;

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        loops.close();
    }

    private void start(Tls.Identity presented, Tls.Identity trusted) throws Exception {
        server = ListeningPoint.hop(
                new NettyNetwork(loops, new NettyNetwork.Options(0, new Tls(presented, null), Tap.NONE))
                        .listen(ListeningPoint.parse("tls://127.0.0.1:0"))
                        .toString());
        client = new NettyNetwork(loops, new NettyNetwork.Options(0, new Tls(null, trusted.certificate()), Tap.NONE));
        client.connectFrom(ListeningPoint.parse("tls://127.0.0.1:9"));
    }

    private boolean accepts(String domain) {
        CompletableFuture<Link> link = client.open(server, domain);
        return link.handle((made, failure) -> failure == null).join();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x           | uri:sip:ims.test                    | ims.test     | true
            x           | uri:SIP:IMS.test:5061;transport=tls | ims.test     | true
            x           | dns:other.test dns:IMS.test         | ims.test     | true
            x           | uri:sip:other.test dns:ims.test     | ims.test     | true
            x           | ip:127.0.0.1                        | 127.0.0.1    | true
            ims.test    |                                     | ims.test     | true
            ims.test    | ip:127.0.0.1                        | ims.test     | true
            x           | ip:127.0.0.1                        | ims.test     | false
            x           | uri:sip:alice@ims.test              | ims.test     | false
            x           | uri:sips:ims.test                   | ims.test     | false
            x           | uri:https://ims.test                | ims.test     | false
            x           | dns:*.ims.test                      | one.ims.test | false
            x           | uri:sip:ims.test                    | one.ims.test | false
            *.ims.test  |                                     | one.ims.test | false
            ims.test    | dns:other.test                      | ims.test     | false
            ims.test    | uri:sip:other.test                  | ims.test     | false
            ims.test    | email:alice@ims.test                | ims.test     | false
            127.0.0.1   |                                     | 127.0.0.1    | false
            """)
    void aServerIsAcceptedOnlyForTheDomainsThatItsCertificateNames(
            String commonName, String alternatives, String domain, boolean accepted) throws Exception {
        Tls.Identity identity =
                SelfSigned.write(folder, commonName, alternatives == null ? new String[0] : alternatives.split(" "));
        start(identity, identity);
        assertThat(accepts(domain)).isEqualTo(accepted);
    }

    @Test
    void theRightNameFromAnUnknownAuthorityIsRefused() throws Exception {
        start(SelfSigned.write(folder, "ims.test"), SelfSigned.write(folder, "ims.test"));
        assertThat(accepts("ims.test")).isFalse();
    }

    @Test
    void aConnectionIsNotReusedForAnotherDomain() throws Exception {
        Tls.Identity identity = SelfSigned.write(folder, "x", "uri:sip:ims.test");
        start(identity, identity);
        assertThat(client.open(server, "ims.test").join().certifiedNames()).containsExactly("ims.test");
        assertThat(accepts("other.test")).isFalse();
    }
}
