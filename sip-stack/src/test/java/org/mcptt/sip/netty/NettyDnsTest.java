package org.mcptt.sip.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.sip.testing.NameServer;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Dns.Naptr;
import org.mcptt.sip.transport.Dns.Srv;
import org.mcptt.sip.transport.ListeningPoint;

/** Tests Netty's resolver against a DNS server on loopback. */
class NettyDnsTest {
    private final SystemResolver system = new SystemResolver(host -> new InetAddress[] {Addresses.parse("127.0.0.99")});
    private NameServer server;
    private NettyDns dns;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        server = new NameServer();
        dns = asking(List.of(server.address()));
    }

    @AfterEach
    void close() {
        dns.close();
        system.close();
        server.close();
    }

    private SystemFiles files() {
        return new SystemFiles(folder.resolve("hosts"), folder.resolve("resolv.conf"));
    }

    private NettyDns asking(List<InetSocketAddress> servers) {
        return new NettyDns(
                files(),
                servers,
                List.of(ListeningPoint.parse("udp://127.0.0.1"), ListeningPoint.parse("udp://[::1]")),
                system);
    }

    private List<String> addresses(String host) {
        return dns.addresses(host).join().records().stream()
                .map(Addresses::text)
                .toList();
    }

    @Test
    void eachTypeOfRecordIsReadWithItsTtl() {
        server.naptr("core.test", 10, "SIP+D2T", "_sip._tcp.core.test");
        server.srv("_sip._tcp.core.test", 1, 60_000, 50_060, "a.core.test");
        server.srv("_sip._tcp.core.test", 2, 0, 0, "");
        server.cname("a.core.test", "b.core.test");
        List.of("::1", "127.0.0.2", "127.0.0.3").forEach(address -> server.address("b.core.test", address));

        assertThat(dns.naptr("core.test").join().records())
                .containsExactly(new Naptr(10, 50, "s", "SIP+D2T", "_sip._tcp.core.test"));
        assertThat(dns.srv("_sip._tcp.core.test").join().records())
                .containsExactly(new Srv(1, 60_000, 50_060, "a.core.test"), new Srv(2, 0, 0, ""));
        assertThat(addresses("a.core.test")).containsExactly("127.0.0.2", "127.0.0.3", "::1");
        assertThat(dns.addresses("b.core.test").join().ttl()).isEqualTo(Duration.ofSeconds(NameServer.TTL_SECONDS));
    }

    @Test
    void missingRecordsAreAnAnswerAndAServerFailureIsNot() {
        server.address("core.test", "127.0.0.2");
        assertThat(dns.naptr("core.test").join().records()).isEmpty();
        assertThat(dns.srv("_sip._udp.core.test").join().records()).isEmpty();
        assertThat(addresses("other.test")).isEmpty();

        server.fail();
        assertThatThrownBy(() -> addresses("core.test")).isInstanceOf(CompletionException.class);
        assertThatThrownBy(dns.naptr("core.test")::join).isInstanceOf(CompletionException.class);
    }

    @Test
    void aNameInTheHostsFileHasAllItsAddressesAndCausesNoQuery() throws IOException {
        Files.writeString(folder.resolve("hosts"), "127.0.0.5 other Core.Test # first\n127.0.0.4 core.test\n");
        assertThat(addresses("core.test")).containsExactly("127.0.0.5", "127.0.0.4");
        assertThat(dns.naptr("core.test").join().records()).isEmpty();
        assertThat(dns.srv("_sips._tcp.core.test").join().records()).isEmpty();
        assertThat(server.queries).isEmpty();
    }

    @Test
    void withoutNameServersOnlyTheSystemIsAsked() {
        dns = asking(List.of());
        assertThat(dns.naptr("core.test").join().records()).isEmpty();
        assertThat(addresses("core.test")).containsExactly("127.0.0.99");
    }

    @Test
    void theNameServersAreThoseInResolvConf() throws IOException {
        Files.writeString(
                folder.resolve("resolv.conf"),
                "domain test\n#nameserver 127.0.0.9\nnameserver 127.0.0.53 # local\nnameserver\t::1\nnameserver\n");
        assertThat(files().nameServers()).map(Addresses::text).containsExactly("127.0.0.53:53", "[::1]:53");
    }
}
