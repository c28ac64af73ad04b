package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;

/** Tests listeners on 0.0.0.0 and [::]. Each message is answered with the host that its listener advertises. */
class WildcardTest {
    private static final byte[] MESSAGE = "OPTIONS sip:a SIP/2.0\r\nl: 0\r\n\r\n".getBytes(UTF_8);

    private final EventLoops loops = new EventLoops("test", 2);
    private final NettyNetwork network = new NettyNetwork(loops, new NettyNetwork.Options(0, null, Tap.NONE));

    @BeforeEach
    void answerWithTheListenersHost() {
        network.deliverTo((octets, source) -> {
            source.send(source.local().host().getBytes(UTF_8));
            return true;
        });
    }

    @AfterEach
    void close() {
        network.close();
        loops.close();
    }

    private int listen(String point) throws IOException {
        String host = point.contains("[") ? "v6" : "v4";
        return network.listen(ListeningPoint.parse(point).advertising(host))
                .address()
                .getPort();
    }

    private static DatagramSocket socket(String address) throws IOException {
        DatagramSocket socket = new DatagramSocket(0, Addresses.parse(address));
        socket.setSoTimeout(10_000);
        return socket;
    }

    private static String receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[100], 100);
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8) + " from "
                + Addresses.text(packet.getAddress());
    }

    private static String exchange(DatagramSocket socket, String address, int port) throws IOException {
        socket.send(new DatagramPacket(MESSAGE, MESSAGE.length, Addresses.parse(address), port));
        return receive(socket);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "[::]"})
    void aResponseLeavesFromTheAddressThatWasCalled(String wildcard) throws IOException {
        assumeTrue(loops.isEpoll(), "only epoll finds addresses that no interface lists");
        int port = listen("udp://" + wildcard + ":0");
        try (DatagramSocket peer = socket("127.0.0.1")) {
            for (String called : List.of("127.0.0.5", "127.0.0.1", "127.0.0.6", "127.0.0.5")) {
                assertThat(exchange(peer, called, port)).endsWith(" from " + called);
            }
        }
    }

    @Test
    void aRequestLeavesFromTheAddressThatItsRecipientCalled() throws IOException {
        assumeTrue(loops.isEpoll(), "only epoll finds addresses that no interface lists");
        int port = listen("udp://0.0.0.0:0");
        try (DatagramSocket one = socket("127.0.0.1");
                DatagramSocket other = socket("127.0.0.1")) {
            exchange(one, "127.0.0.5", port);
            exchange(other, "127.0.0.6", port);
            network.open(ListeningPoint.hop("udp://127.0.0.1:" + one.getLocalPort()))
                    .join()
                    .send("request".getBytes(UTF_8));
            assertThat(receive(one)).isEqualTo("request from 127.0.0.5");
        }
    }

    @ParameterizedTest
    @CsvSource({"0.0.0.0, [::]", "[::], 0.0.0.0"})
    void bothWildcardsShareAPortAndEachServesItsOwnVersion(String first, String second) throws IOException {
        int udp = listen("udp://" + first + ":0");
        listen("udp://" + second + ":" + udp);
        int tcp = listen("tcp://" + first + ":0");
        listen("tcp://" + second + ":" + tcp);

        for (String address : List.of("127.0.0.1", "::1")) {
            String version = address.contains(":") ? "v6" : "v4";
            try (DatagramSocket datagrams = socket(address);
                    Socket stream = new Socket()) {
                assertThat(exchange(datagrams, address, udp)).isEqualTo(version + " from " + address);
                stream.setSoTimeout(10_000);
                stream.connect(new InetSocketAddress(Addresses.parse(address), tcp));
                stream.getOutputStream().write(MESSAGE);
                assertThat(new String(stream.getInputStream().readNBytes(2), UTF_8))
                        .isEqualTo(version);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://0.0.0.0:", "udp://[::]:", "udp://127.0.0.1:"})
    void aSecondServerStillFindsThePortInUse(String point) throws IOException {
        int port = listen("udp://0.0.0.0:0");
        try (NettyNetwork second = new NettyNetwork(loops, new NettyNetwork.Options(0, null, Tap.NONE))) {
            assertThatThrownBy(() -> second.listen(ListeningPoint.parse(point + port)))
                    .hasMessageEndingWith("Address already in use");
        }
    }
}
